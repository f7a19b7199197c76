package nettest

import (
	"fmt"
	"strings"
	"testing"
)

// Bridge is an Ethernet switch.
type Bridge struct{ box *Machine }

// NewBridge makes a bridge with nothing plugged in.
func NewBridge(t testing.TB) Bridge {
	t.Helper()
	box := NewMachine(t)
	box.Shell("ip link add name switch up type bridge mcast_snooping 0")
	return Bridge{box}
}

// Plug gives a machine its next interface, eth0 first, with addresses such as
// "10.0.0.2/24". It always has a link-local IPv6 address too.
func (b Bridge) Plug(m *Machine, addresses ...string) *Machine {
	m.t.Helper()
	port, eth := fmt.Sprint("port", b.box.ports), fmt.Sprint("eth", m.ports)
	b.box.ports++
	m.ports++
	b.box.Shell(fmt.Sprintf("ip link add %[1]s type veth peer name %[2]s netns %[3]s; ip link set %[1]s master switch up", port, eth, m.name))
	script := "ip link set " + eth + " up\n"
	for _, address := range addresses {
		script += "ip address add " + address + " dev " + eth + "\n"
		m.IP, _, _ = strings.Cut(address, "/")
	}
	// The kernel may take a second to notice a carrier.
	m.Shell(script + fmt.Sprintf(`until ip -6 address show dev %s scope link -tentative | grep -q inet6; do sleep 0.02; done
		until ip -n %s link show %s | grep -q 'state UP'; do sleep 0.02; done`, eth, b.box.name, port))
	return m
}

// LAN makes n machines on one bridge, from 10.0.0.1 up.
func LAN(t testing.TB, n int) []*Machine {
	t.Helper()
	bridge := NewBridge(t)
	machines := make([]*Machine, n)
	for i := range machines {
		machines[i] = bridge.Plug(NewMachine(t), fmt.Sprintf("10.0.0.%d/24", i+1))
	}
	return machines
}

// Internet is a bridge whose addresses count as public. They are of a range
// that is reserved for documentation.
type Internet struct {
	bridge Bridge
	used   int
}

// NewInternet makes an internet with nobody on it.
func NewInternet(t testing.TB) *Internet {
	t.Helper()
	return &Internet{bridge: NewBridge(t)}
}

// Server makes a machine with a public address. Its packets for anywhere but
// this internet vanish.
func (i *Internet) Server() *Machine {
	i.used++
	m := i.bridge.Plug(NewMachine(i.bridge.box.t), fmt.Sprintf("203.0.113.%d/24", i.used))
	m.Shell("ip route add default via 203.0.113.254")
	return m
}

// NAT is a kind of router.
type NAT int

const (
	// Home keeps a socket's public port, whomever it talks to.
	Home NAT = iota
	// Symmetric gives a socket another port for each destination.
	Symmetric
	// NoUDP passes only TCP.
	NoUDP
)

// Behind makes a machine with a private address, behind a router of its own
// that lets in only replies.
func (i *Internet) Behind(kind NAT) *Machine {
	t := i.bridge.box.t
	router, inside := i.Server(), NewBridge(t)
	inside.Plug(router, fmt.Sprintf("192.168.%d.1/24", i.used))
	m := inside.Plug(NewMachine(t), fmt.Sprintf("192.168.%d.2/24", i.used))
	m.Shell("ip route add default via " + router.IP)

	router.Shell("echo 1 >/proc/sys/net/ipv4/ip_forward")
	ports := ""
	if kind == Symmetric {
		ports = "fully-random"
	}
	router.nft(`table ip router {
		chain out { type nat hook postrouting priority srcnat; oifname "eth0" masquerade ` + ports + `; }
		chain own { type filter hook input priority filter; iifname "eth0" drop; }
		chain through { type filter hook forward priority filter; iifname "eth0" ct state new drop; }
	}`)
	if kind == NoUDP {
		router.Drop("meta l4proto udp")
	}
	return m
}
