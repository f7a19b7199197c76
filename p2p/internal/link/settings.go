package link

import (
	"context"
	"io"
	"net"
	"strconv"
	"strings"
	"sync"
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

func newConnection(life context.Context, c Config, a *attempt) (*webrtc.PeerConnection, error) {
	settings := newSettings(a.kind)
	var checked sync.Once
	settings.SetICEBindingRequestHandler(func(_ *stun.Message, _, _ ice.Candidate, pair *ice.CandidatePair) (choose bool) {
		if pair.ResponsesReceived() > 0 {
			checked.Do(func() { a.checked <- struct{}{} })
		}
		return false
	})
	if c.Loopback {
		settings.SetIPFilter(net.IP.IsLoopback)
		settings.SetRemoteIPFilter(net.IP.IsLoopback)
	}
	if c.Net == nil {
		var err error
		if c.Net, err = newMachineNet(life, a.foundCandidate); err != nil {
			return nil, err
		}
	}
	settings.SetNet(c.Net)

	conn, err := webrtc.NewAPI(
		webrtc.WithSettingEngine(settings),
		webrtc.WithMediaEngine(&webrtc.MediaEngine{}), // no codecs
		webrtc.WithInterceptorRegistry(&interceptor.Registry{}),
	).NewPeerConnection(webrtc.Configuration{ICEServers: iceServers(c, a.kind)})
	if err != nil {
		return nil, err
	}
	conn.OnICECandidate(func(candidate *webrtc.ICECandidate) {
		if candidate != nil {
			a.foundCandidate(candidate.ToJSON().Candidate)
		}
	})
	return conn, nil
}

func newSettings(kind attemptKind) webrtc.SettingEngine {
	s := webrtc.SettingEngine{LoggerFactory: &logging.DefaultLoggerFactory{Writer: io.Discard}}

	s.SetIncludeLoopbackCandidate(true) // a machine may have no other network
	s.DisableActiveTCP(true)
	s.SetICEMulticastDNSMode(ice.MulticastDNSModeDisabled)
	s.SetNetworkTypes([]webrtc.NetworkType{webrtc.NetworkTypeUDP4, webrtc.NetworkTypeUDP6})
	s.SetICEMaxBindingRequests(200) // each new candidate uses one, so leave it to patience

	// Take the first direct path, and a relay only when none turns up. An
	// address that the peer has not yet named may still prove to be its relay.
	s.SetSrflxAcceptanceMinWait(0)
	s.SetPrflxAcceptanceMinWait(0)
	if kind == withRelays {
		s.SetPrflxAcceptanceMinWait(300 * time.Millisecond)
	}
	s.SetRelayAcceptanceMinWait(500 * time.Millisecond)

	// The match decides when a peer is gone, so ICE must wait longer than it.
	s.SetICETimeouts(2*limits.Silence, limits.Stall, 2*time.Second)

	s.DisableCloseByDTLS(true) // Close does it, and waits for it

	// Each of these saves round trips. ICE has already proved the peer's address.
	s.SetDTLSInsecureSkipHelloVerify(true)
	s.EnableSctpSnap(true)

	// The interval doubles without end, so a short start is what survives loss.
	s.SetDTLSRetransmissionInterval(10 * time.Millisecond)

	// A match is a trickle that congests nothing, so a loss must not slow it.
	s.SetSCTPRTOMax(time.Second)
	s.SetSCTPMinCwnd(16 << 10)
	s.SetSCTPMaxMessageSize(limits.MessageBytes)
	return s
}

func isRelay(server meet.ICEServer) bool { return strings.HasPrefix(server.URL, "turn") }

// iceServers leaves out those that may not or cannot be used. A direct attempt
// asks a TURN server only for STUN.
func iceServers(c Config, kind attemptKind) (servers []webrtc.ICEServer) {
	for _, server := range c.ICE {
		uri, err := stun.ParseURI(server.URL)
		switch {
		case err != nil || c.Loopback && !meet.IsLoopback(uri.Host):
		case kind == withRelays:
			servers = append(servers, webrtc.ICEServer{URLs: []string{server.URL}, Username: server.Username, Credential: server.Password})
		case uri.Proto == stun.ProtoTypeUDP && !uri.IsSecure():
			servers = append(servers, webrtc.ICEServer{URLs: []string{"stun:" + net.JoinHostPort(uri.Host, strconv.Itoa(uri.Port))}})
		}
	}
	return servers
}
