// Package cpace is the password-authenticated key exchange of
// draft-irtf-cfrg-cpace, with ristretto255 and SHA-512, between an initiator
// and a responder. It knows nothing of how its messages travel.
//
// Whoever takes part with a wrong password learns only that it was wrong, and
// whoever listens learns nothing.
package cpace

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha512"
	"encoding/binary"
	"errors"

	"github.com/gtank/ristretto255"
)

// The lengths of a share and of a tag.
const (
	ShareBytes = 32
	TagBytes   = 32
)

const domain = "CPaceRistretto255"

// ErrShare means that a share is no point of the group, or its identity.
var ErrShare = errors.New("cpace: invalid share")

// Message is what one side sends: its share, and data to be authenticated.
type Message struct{ Share, Data []byte }

func (m Message) transcript() []byte { return join(m.Share, m.Data) }

// Exchange is one side of one run. It must be finished at most once, since
// each finish lets the other side try one password.
type Exchange struct {
	session []byte
	secret  *ristretto255.Scalar
	Own     Message
}

// Start begins a run. Both sides must give the same password, channel and
// session, and the session should be new.
func Start(password, channel, session, data []byte) *Exchange {
	var random [64]byte
	rand.Read(random[:])
	return start(generator(password, channel, session), ristretto255.NewScalar().FromUniformBytes(random[:]), session, data)
}

func start(g *ristretto255.Element, secret *ristretto255.Scalar, session, data []byte) *Exchange {
	share := ristretto255.NewElement().ScalarMult(secret, g).Encode(nil)
	return &Exchange{session, secret, Message{share, data}}
}

func generator(password, channel, session []byte) *ristretto255.Element {
	// The padding fills the hash's first block, which holds the password.
	padding := make([]byte, max(0, sha512.BlockSize-len(join([]byte(domain), password))-1))
	uniform := hash(join([]byte(domain), password, padding, channel, session))
	return ristretto255.NewElement().FromUniformBytes(uniform)
}

// Result is the same key on both sides if the passwords were the same. Each
// side shows that by sending its tag.
type Result struct {
	Key             []byte
	OwnTag, peerTag []byte
}

// Confirms reports whether the other side's tag shows the same key.
func (r Result) Confirms(tag []byte) bool { return hmac.Equal(tag, r.peerTag) }

// Finish takes the other side's message.
func (e *Exchange) Finish(peer Message, initiator bool) (Result, error) {
	point := ristretto255.NewElement()
	if len(peer.Share) != ShareBytes || point.Decode(peer.Share) != nil {
		return Result{}, ErrShare
	}
	// Our own share, sent back, could make our own tag pass for the other's.
	if point.ScalarMult(e.secret, point).Equal(ristretto255.NewElement().Zero()) == 1 || hmac.Equal(peer.Share, e.Own.Share) {
		return Result{}, ErrShare
	}
	first, second := e.Own, peer
	if !initiator {
		first, second = second, first
	}
	key := hash(join([]byte(domain+"_ISK"), e.session, point.Encode(nil)), first.transcript(), second.transcript())
	tagKey := hash([]byte("CPaceMac"), e.session, key)
	return Result{key, tag(tagKey, e.Own), tag(tagKey, peer)}, nil
}

func tag(key []byte, m Message) []byte {
	mac := hmac.New(sha512.New, key)
	mac.Write(m.transcript())
	return mac.Sum(nil)[:TagBytes]
}

func hash(parts ...[]byte) []byte {
	h := sha512.New()
	for _, part := range parts {
		h.Write(part)
	}
	return h.Sum(nil)
}

// join is the draft's lv_cat: each part after its length.
func join(parts ...[]byte) (joined []byte) {
	for _, part := range parts {
		joined = append(binary.AppendUvarint(joined, uint64(len(part))), part...)
	}
	return joined
}
