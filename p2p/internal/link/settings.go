package link

import (
	"context"
	"io"
	"net"
	"strings"
	"time"

	"github.com/pion/ice/v4"
	"github.com/pion/interceptor"
	"github.com/pion/logging"
	"github.com/pion/stun/v4"
	"github.com/pion/transport/v5"
	"github.com/pion/webrtc/v4"

	"github.com/lsgame/lsgame/internal/limits"
	"github.com/lsgame/lsgame/internal/meet"
)

// Config says which paths a link may take.
type Config struct {
	Loopback bool // keep every socket on loopback
	ICE      []meet.ICEServer
	Net      transport.Net // nil for this machine's network
}

func newConnection(life context.Context, c Config, found func(candidate string)) (*webrtc.PeerConnection, error) {
	servers, relays := iceServers(c)
	settings := newSettings(relays)
	if c.Loopback {
		settings.SetIPFilter(net.IP.IsLoopback)
		settings.SetRemoteIPFilter(net.IP.IsLoopback)
	}
	if c.Net == nil {
		var err error
		if c.Net, err = newMachineNet(life, found); err != nil {
			return nil, err
		}
	}
	settings.SetNet(c.Net)

	conn, err := webrtc.NewAPI(
		webrtc.WithSettingEngine(settings),
		webrtc.WithMediaEngine(&webrtc.MediaEngine{}), // no codecs
		webrtc.WithInterceptorRegistry(&interceptor.Registry{}),
	).NewPeerConnection(webrtc.Configuration{ICEServers: servers})
	if err != nil {
		return nil, err
	}
	conn.OnICECandidate(func(candidate *webrtc.ICECandidate) {
		if candidate != nil {
			found(candidate.ToJSON().Candidate)
		}
	})
	return conn, nil
}

func newSettings(relays bool) webrtc.SettingEngine {
	s := webrtc.SettingEngine{LoggerFactory: &logging.DefaultLoggerFactory{Writer: io.Discard}}

	s.SetIncludeLoopbackCandidate(true) // a machine may have no other network
	s.SetICEMulticastDNSMode(ice.MulticastDNSModeDisabled)
	s.SetNetworkTypes([]webrtc.NetworkType{webrtc.NetworkTypeUDP4, webrtc.NetworkTypeUDP6})
	s.SetICEMaxBindingRequests(200) // each new candidate uses one, so leave it to patience

	// Take the first direct path, and a relay only when none turns up. An
	// address that the peer has not yet named may still prove to be its relay.
	s.SetSrflxAcceptanceMinWait(0)
	s.SetPrflxAcceptanceMinWait(0)
	if relays {
		s.SetPrflxAcceptanceMinWait(300 * time.Millisecond)
	}
	s.SetRelayAcceptanceMinWait(1500 * time.Millisecond)

	// The match decides when a peer is gone, so ICE must wait longer than it.
	s.SetICETimeouts(2*limits.Silence, limits.Stall, 2*time.Second)

	// Each of these saves round trips. ICE has already proved the peer's address.
	s.SetDTLSInsecureSkipHelloVerify(true)
	s.EnableSctpSnap(true)
	s.SetDTLSRetransmissionInterval(100 * time.Millisecond)

	// A match is a trickle that congests nothing, so a loss must not slow it.
	s.SetSCTPRTOMax(time.Second)
	s.SetSCTPMinCwnd(16 << 10)
	s.SetSCTPMaxMessageSize(limits.MessageBytes)
	return s
}

// iceServers leaves out those that may not or cannot be used.
func iceServers(c Config) (servers []webrtc.ICEServer, relays bool) {
	for _, server := range c.ICE {
		uri, err := stun.ParseURI(server.URL)
		if err != nil || c.Loopback && !meet.IsLoopback(uri.Host) {
			continue
		}
		relays = relays || strings.HasPrefix(server.URL, "turn")
		servers = append(servers, webrtc.ICEServer{
			URLs: []string{server.URL}, Username: server.Username, Credential: server.Password,
		})
	}
	return servers, relays
}
