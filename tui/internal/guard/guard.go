// Package guard puts the terminal back if this process dies without doing so:
// by a panic in any goroutine, a fatal error, os.Exit or SIGKILL. It does not
// know what was done to the terminal, only how to undo it.
//
// No code of ours runs after such a death, so the guard is a second copy of the
// program, which goes no further than this package's init. It listens on a line
// that the runtime writes any crash to. Meanwhile what the program prints is
// kept in a file, where it cannot spoil the screen, and shown afterwards.
package guard

import (
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"runtime/debug"
	"sync"
)

// variable carries the orders, and marks a process as a guard.
const variable = "LSGAME_GUARD"

type orders struct {
	Settings settings
	Reset    string
}

// Start watches the terminal, which must still be as the shell left it. After
// a death the guard restores the line settings and writes reset. Calling
// dismiss ends the watch, and prints what was kept.
func Start(reset string) (dismiss func(), err error) {
	program, err := os.Executable()
	if err != nil {
		return nil, err
	}
	found, err := currentSettings()
	if err != nil {
		return nil, err
	}
	encoded, err := json.Marshal(orders{found, reset})
	if err != nil {
		return nil, err
	}
	kept, err := os.CreateTemp("", "lsgame-output-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(kept.Name()) // where an open file can be; again below
	discard := func() {
		_ = kept.Close()
		_ = os.Remove(kept.Name())
	}
	ours, theirs, err := newLine()
	if err != nil {
		discard()
		return nil, err
	}
	defer theirs.Close()

	cmd := exec.Command(program)
	cmd.Env = append(os.Environ(), variable+"="+string(encoded))
	cmd.Stdin, cmd.Stdout = theirs, kept
	if err := cmd.Start(); err != nil {
		_ = ours.Close()
		discard()
		return nil, err
	}
	_ = debug.SetCrashOutput(ours, debug.CrashOptions{}) // without it, the guard still sees the line close
	undivert := divert(kept)

	return sync.OnceFunc(func() {
		undivert()
		_ = debug.SetCrashOutput(nil, debug.CrashOptions{})
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
		_ = ours.Close()
		if t, err := openTerminal(); err == nil {
			show(t.out, kept, 0)
			t.close()
		}
		discard()
	}), nil
}

// mostShown keeps a game that prints at every step from flooding the terminal.
const mostShown = 64 << 10

// show copies kept from an offset to its end, and returns the new offset.
func show(out io.Writer, kept *os.File, from int64) int64 {
	info, err := kept.Stat()
	if err != nil {
		return from
	}
	from = max(from, info.Size()-mostShown)
	n, _ := io.Copy(out, io.NewSectionReader(kept, from, info.Size()-from))
	return from + n
}

func init() {
	if encoded := os.Getenv(variable); encoded != "" {
		var o orders
		if json.Unmarshal([]byte(encoded), &o) == nil {
			watch(o, os.Stdin, os.Stdout)
		}
		os.Exit(0)
	}
}

// watch is the guard's whole life. The line holds only a few writes, so a
// crashing program cannot finish, and its shell cannot prompt, until the
// terminal is restored and the report is nearly all shown.
func watch(o orders, line, kept *os.File) {
	ignoreSignals()
	t, err := openTerminal()
	if err != nil {
		return
	}
	var piece [64]byte
	_, err = line.Read(piece[:])
	_, _ = t.out.WriteString(o.Reset)
	t.restore(o.Settings)
	shown := show(t.out, kept, 0)
	for err == nil {
		_, err = line.Read(piece[:])
		shown = show(t.out, kept, shown)
	}
}
