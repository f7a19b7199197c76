package cpace

import (
	"bytes"
	"encoding/base64"
	"errors"
	"testing"

	"github.com/gtank/ristretto255"
)

// draft holds the test values for ristretto255 from testvectors.json in
// github.com/cfrg/draft-irtf-cfrg-cpace, at commit 45270cc.
var draft = map[string]string{
	"PRS":        "UGFzc3dvcmQ=",
	"CI":         "b2MLQl9yZXNwb25kZXILQV9pbml0aWF0b3I=",
	"sid":        "fktHkdao7wGbk2x5+38sVw==",
	"g":          "pvyCw7iWj7suBv7oHKhYWG3qUNJI8MfKahiwkCows2s=",
	"ya":         "2j0jcAqeVpkliu+U3AYN/aXrth8Cpep3+tU/T/CXbQg=",
	"ADa":        "QURh",
	"Ya":         "1A+yZaer6u55OdkaWF/ln3BT+YLCluxBPGJMZpMI+Ho=",
	"yb":         "0jFrRUcYw1Ni2D1p32Mg84V47VmEZRQ14pSXYtkAuA0=",
	"ADb":        "QURi",
	"Yb":         "CLz26Xd6nDE6PbbapRDy05hAMxnCNBvVBqkuZy634wc=",
	"ISK_IR":     "TFRpoWsjZMS5ROvBp55R0WdK1H2ybocYFU9Z+uv6pS2DRvMKpYN3EX6yDVJ/LLxcdjgff9Ny6J34I5+H8uAu0Q==",
	"Invalid Y1": "KzxrjE84AOeu9oZAJbTteb1ZkRfkJ8Qb1H2T1lS0pRw=",
	"Invalid Y2": "AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=",
}

func value(t *testing.T, name string) []byte {
	b, err := base64.StdEncoding.DecodeString(draft[name])
	if err != nil || len(b) == 0 {
		t.Fatal(name, err)
	}
	return b
}

func finish(t *testing.T, a, b *Exchange) (ra, rb Result) {
	ra, errA := a.Finish(b.Own, true)
	rb, errB := b.Finish(a.Own, false)
	if err := errors.Join(errA, errB); err != nil {
		t.Fatal(err)
	}
	return ra, rb
}

func TestTheDraftsValuesComeOut(t *testing.T) {
	check := func(name string, got []byte) {
		if want := value(t, name); !bytes.Equal(got, want) {
			t.Errorf("%s is %x, want %x", name, got, want)
		}
	}
	g := generator(value(t, "PRS"), value(t, "CI"), value(t, "sid"))
	side := func(name string) *Exchange {
		secret := ristretto255.NewScalar()
		if err := secret.Decode(value(t, "y"+name)); err != nil {
			t.Fatal(err)
		}
		return start(g, secret, value(t, "sid"), value(t, "AD"+name))
	}
	a, b := side("a"), side("b")
	ra, rb := finish(t, a, b)
	check("g", g.Encode(nil))
	check("Ya", a.Own.Share)
	check("Yb", b.Own.Share)
	check("ISK_IR", ra.Key)
	check("ISK_IR", rb.Key)
}

func TestInvalidSharesAreRefused(t *testing.T) {
	e := Start([]byte("CDF"), nil, []byte("session"), nil)
	for _, share := range [][]byte{value(t, "Invalid Y1"), value(t, "Invalid Y2"), nil, e.Own.Share} {
		if _, err := e.Finish(Message{Share: share}, true); !errors.Is(err, ErrShare) {
			t.Errorf("%x gave %v", share, err)
		}
	}
}

func TestTagsConfirmOnlyTheSamePasswordChannelAndSession(t *testing.T) {
	for other, want := range map[[3]string]bool{
		{"p", "c", "s"}: true, {"x", "c", "s"}: false, {"p", "x", "s"}: false, {"p", "c", "x"}: false,
	} {
		a, b := finish(t, Start([]byte("p"), []byte("c"), []byte("s"), nil), Start([]byte(other[0]), []byte(other[1]), []byte(other[2]), nil))
		if a.Confirms(b.OwnTag) != want || b.Confirms(a.OwnTag) != want || a.Confirms(a.OwnTag) {
			t.Errorf("against %q the tags do not say %v", other, want)
		}
	}
}
