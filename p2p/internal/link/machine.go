package link

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/pion/transport/v5"
	"github.com/pion/transport/v5/stdnet"
)

// machineNet is this machine's network, with two changes to how pion uses it.
// Look-ups and dials end with the link, since Close waits for them. And
// link-local IPv6 addresses are offered where an interface has no other.
type machineNet struct {
	*stdnet.Net
	life  context.Context
	found func(candidate string)
}

func newMachineNet(life context.Context, found func(candidate string)) (transport.Net, error) {
	std, err := stdnet.NewNet()
	if err != nil {
		return nil, err
	}
	return machineNet{std, life, found}, nil
}

func (m machineNet) ListenUDP(network string, at *net.UDPAddr) (transport.UDPConn, error) {
	conn, err := m.Net.ListenUDP(network, at)
	if err != nil {
		return nil, err
	}
	if at != nil && at.Zone != "" && m.onlyLinkLocal(at.Zone) {
		port := conn.LocalAddr().(*net.UDPAddr).Port
		m.found(fmt.Sprintf("candidate:0 1 udp 2130706431 %s %d typ host", at.IP, port))
	}
	return conn, nil
}

func (m machineNet) onlyLinkLocal(name string) bool {
	ifc, err := m.InterfaceByName(name)
	if err != nil {
		return false
	}
	addrs, _ := ifc.Addrs()
	return !slices.ContainsFunc(addrs, func(addr net.Addr) bool {
		subnet, ok := addr.(*net.IPNet)
		return ok && subnet.IP.IsGlobalUnicast()
	})
}

func (m machineNet) DialTCP(network string, _, to *net.TCPAddr) (transport.TCPConn, error) {
	conn, err := new(net.Dialer).DialTCP(m.life, network, netip.AddrPort{}, to.AddrPort())
	if err != nil {
		return nil, err
	}
	return conn, nil
}

func (m machineNet) ResolveUDPAddr(network, address string) (*net.UDPAddr, error) {
	at, err := m.resolve(network, address)
	if err != nil {
		return nil, err
	}
	return net.UDPAddrFromAddrPort(at), nil
}

func (m machineNet) ResolveTCPAddr(network, address string) (*net.TCPAddr, error) {
	at, err := m.resolve(network, address)
	if err != nil {
		return nil, err
	}
	return net.TCPAddrFromAddrPort(at), nil
}

func (m machineNet) resolve(network, address string) (netip.AddrPort, error) {
	host, service, err := net.SplitHostPort(address)
	if err != nil {
		return netip.AddrPort{}, err
	}
	port, err := strconv.ParseUint(service, 10, 16)
	if err != nil {
		return netip.AddrPort{}, err
	}
	ips, err := net.DefaultResolver.LookupNetIP(m.life, "ip"+strings.TrimLeft(network, "udptc"), host)
	if err != nil {
		return netip.AddrPort{}, err
	}
	return netip.AddrPortFrom(ips[0].Unmap(), uint16(port)), nil
}
