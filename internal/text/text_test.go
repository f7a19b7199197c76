package text

import (
	"strings"
	"testing"
)

func TestTextStaysText(t *testing.T) {
	for in, want := range map[string]string{
		"\x1b[2Jann\a":        "[2Jann",
		"a\u009b31mb":         "a31mb",
		"two\nlines":          "two lines",
		"\u202eevil":          "evil",
		"bad\xffbyte":         "bad\ufffdbyte",
		"日本 e\u0301 👩\u200d🚀": "日本 e\u0301 👩\u200d🚀",
	} {
		if got := Clean(in); got != want {
			t.Errorf("Clean(%q) = %q, want %q", in, got, want)
		}
	}
	if got, want := Lines("a\x1b\n\tb"), "a\n    b"; got != want {
		t.Errorf("Lines = %q, want %q", got, want)
	}
}

func TestNamesAreCutBetweenCharacters(t *testing.T) {
	const astronaut = "👩\u200d🚀" // 11 bytes
	for in, want := range map[string]string{
		"  ann ":                            "ann",
		strings.Repeat("x", 40):             strings.Repeat("x", 16),
		strings.Repeat(astronaut, 9):        strings.Repeat(astronaut, 5),
		"a" + strings.Repeat("\u0301", 100): "",
	} {
		if got := Name(in); got != want {
			t.Errorf("Name(%q) = %q, want %q", in, got, want)
		}
	}
}
