package link

import (
	"net"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/pion/transport/v5/vnet"
	"github.com/pion/turn/v5"

	"github.com/lsgame/lsgame/internal/meet"
)

var (
	homeNAT      = &vnet.NATType{FilteringBehavior: vnet.EndpointAddrPortDependent}
	symmetricNAT = &vnet.NATType{MappingBehavior: vnet.EndpointAddrPortDependent, FilteringBehavior: vnet.EndpointAddrPortDependent}

	stunServer = []meet.ICEServer{{URL: "stun:10.0.0.99:3478"}}
	turnServer = []meet.ICEServer{{URL: "turn:10.0.0.99:3478", Username: "u", Password: "p"}}
)

// addRelay runs a TURN server that refuses the machines' private addresses.
func (w *wire) addRelay(t *testing.T) (server *turn.Server, refusals *atomic.Int64) {
	machine := must(vnet.NewNet(&vnet.NetConfig{StaticIPs: []string{"10.0.0.99"}}))
	must(0, w.router.AddNet(machine))
	refusals = new(atomic.Int64)
	server = must(turn.NewServer(turn.ServerConfig{
		LoggerFactory: quiet,
		AuthHandler: func(r *turn.RequestAttributes) (string, []byte, bool) {
			return "u", turn.GenerateAuthKey("u", r.Realm, "p"), true
		},
		PacketConnConfigs: []turn.PacketConnConfig{{
			PacketConn:            must(machine.ListenPacket("udp4", "10.0.0.99:3478")),
			RelayAddressGenerator: &turn.RelayAddressGeneratorStatic{RelayAddress: net.IPv4(10, 0, 0, 99), Address: "10.0.0.99", Net: machine},
			PermissionHandler: func(_ net.Addr, target net.IP) bool {
				if target.To4()[0] != 10 {
					refusals.Add(1)
				}
				return target.To4()[0] == 10
			},
		}},
	}))
	t.Cleanup(func() { must(0, server.Close()) })
	return server, refusals
}

func TestADirectLinkIsQuickAndTakesNoRelay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		w := newWireOf(t, 50*time.Millisecond, homeNAT)
		server, _ := w.addRelay(t)
		w.ends[0].ICE, w.ends[1].ICE = turnServer, turnServer
		start := time.Now()
		a, b := pair(t, w.ends)
		// A round trip each for STUN, a check and its nomination, and 1.5 for DTLS.
		if took := time.Since(start); a.Relayed() || b.Relayed() || server.AllocationCount() > 0 || took > 450*time.Millisecond {
			t.Errorf("relayed %v and %v, with %d relays, after %v", a.Relayed(), b.Relayed(), server.AllocationCount(), took)
		}
	})
}

func TestOneRelayOnEitherSideJoinsSymmetricNATs(t *testing.T) {
	for name, servers := range map[string][2][]meet.ICEServer{
		"both": {turnServer, turnServer}, "offering": {turnServer, stunServer}, "answering": {stunServer, turnServer},
	} {
		for _, delay := range []time.Duration{time.Millisecond, 50 * time.Millisecond, 300 * time.Millisecond} {
			t.Run(name+" "+delay.String(), func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					w := newWireOf(t, delay, symmetricNAT)
					_, refusals := w.addRelay(t)
					w.ends[0].ICE, w.ends[1].ICE = servers[0], servers[1]
					a, b := pair(t, w.ends)
					must(0, a.Send(Ordered, []byte("hello")))
					expect(t, b, Ordered, []byte("hello"))
					if !a.Relayed() || !b.Relayed() || refusals.Load() > 0 {
						t.Errorf("relayed %v and %v, after %d refusals", a.Relayed(), b.Relayed(), refusals.Load())
					}
				})
			})
		}
	}
}
