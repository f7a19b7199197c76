package tidy

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const (
	module = "github.com/lsgame/lsgame/"
	root   = "../.."
)

// load gives the module's packages without their tests, by path within it.
func load(t *testing.T, mode packages.LoadMode, patterns ...string) map[string]*packages.Package {
	t.Helper()
	list, err := packages.Load(&packages.Config{Mode: packages.NeedName | mode, Dir: root}, patterns...)
	if err != nil || packages.PrintErrors(list) > 0 || len(list) == 0 {
		t.Fatalf("cannot load %v: %v", patterns, err)
	}
	byPath := map[string]*packages.Package{}
	for _, p := range list {
		byPath[strings.TrimPrefix(p.PkgPath, module)] = p
	}
	return byPath
}

func within(path string, folders ...string) bool {
	path = strings.TrimPrefix(path, module)
	return slices.ContainsFunc(folders, func(f string) bool { return path == f || strings.HasPrefix(path, f+"/") })
}

// reached is all that p imports, directly or not.
func reached(p *packages.Package) (paths []string) {
	for dependency := range packages.Postorder(slices.Collect(maps.Values(p.Imports))) {
		paths = append(paths, dependency.PkgPath)
	}
	return paths
}

func TestImportsPointOneWay(t *testing.T) {
	never := map[string][]string{
		"engine":    {"games", "p2p", "signaling", "tui", "cli"},
		"games":     {"p2p", "signaling", "tui", "cli"},
		"signaling": {"engine", "games", "p2p", "tui", "cli"},
		"p2p":       {"games", "tui", "cli"},
		"tui":       {"games", "p2p", "signaling", "cli"},
		// An outside game's binary carries no other game, analyzer or server.
		"cli": {"games", "internal/vet", "internal/scaffold", "internal/server", "golang.org/x/tools"},
		"cmd": {"testing", "pgregory.net/rapid", "github.com/huandu/go-clone", "github.com/charmbracelet/x/vt"},
	}
	all := load(t, packages.NeedImports|packages.NeedDeps, "./...")
	for area, forbidden := range never {
		found := false
		for path, p := range all {
			if !within(path, area) {
				continue
			}
			found = true
			for _, dependency := range reached(p) {
				if within(dependency, forbidden...) {
					t.Errorf("%s depends on %s", path, dependency)
				}
			}
		}
		if !found {
			t.Errorf("there is no package in %s", area)
		}
	}
}

func TestEachOutsideLibraryHasOneUser(t *testing.T) {
	only := map[string][]string{
		"github.com/pion/webrtc":             {"p2p"},
		"github.com/gdamore/tcell":           {"tui"},
		"github.com/charmbracelet/bubbletea": {"tui"},
		"unsafe":                             {"internal/snapshot"},
		// The analysis API asks for one reflect.Type, and the last two serve only tests.
		"reflect": {"internal/snapshot", "internal/vet", "games/internal/playtest", "p2p/internal/sim"},
	}
	for path, p := range load(t, packages.NeedImports, "./...") {
		for imported := range p.Imports {
			for library, users := range only {
				if within(imported, library) && !within(path, users...) {
					t.Errorf("%s imports %s, which only %v may", path, imported, users)
				}
			}
		}
	}
}

func TestGamesUseOnlyThePublicAPI(t *testing.T) {
	for path, p := range load(t, packages.NeedImports, "./games/...") {
		for imported := range p.Imports {
			if strings.Contains(imported, "internal") {
				t.Errorf("%s imports %s", path, imported)
			}
		}
	}
}

// The engine and the protocol are functions of their input: what they must not
// import is what would let a clock, a socket or a goroutine in.
func TestTheCoresHaveNoIO(t *testing.T) {
	for path, p := range load(t, packages.NeedImports, "./engine", "./internal/timeline", "./internal/lockstep",
		"./p2p/internal/room", "./p2p/internal/session", "./p2p/internal/agree", "./p2p/internal/clock") {
		for imported := range p.Imports {
			if within(imported, "os", "net", "syscall", "context", "crypto/rand") {
				t.Errorf("%s imports %s", path, imported)
			}
		}
	}
}
