package sim

import (
	"flag"
	"os"
	"strings"
	"testing"
)

var (
	seeds    = flag.Uint64("seeds", 300, "how many seeds to run")
	first    = flag.Uint64("first", 1, "the first of them")
	failures = flag.Int("failures", 10, "stop after so many seeds have failed")
	seed     = flag.Uint64("seed", 0, "run only this seed, and print its trace")
)

func TestAMatchSurvivesRandomFaults(t *testing.T) {
	if *seed != 0 {
		if err := Ordeal(*seed, os.Stdout); err != nil {
			t.Fatal(err)
		}
		return
	}
	for n, failed := *first, 0; n < *first+*seeds && failed < *failures; n++ {
		if err := Ordeal(n, nil); err != nil {
			failed++
			t.Errorf("-seed %d: %v", n, err)
		}
	}
}

func TestASeedAlwaysGivesTheSameTrace(t *testing.T) {
	for n := range uint64(10) {
		var a, b strings.Builder
		if Ordeal(n, &a) != nil || Ordeal(n, &b) != nil || a.Len() == 0 || a.String() != b.String() {
			t.Errorf("-seed %d gave two traces:\n%s\n%s", n, &a, &b)
		}
	}
}
