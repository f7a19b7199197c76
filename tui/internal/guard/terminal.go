package guard

import (
	"os"

	"github.com/charmbracelet/x/term"
)

// terminal is the process's own, wherever its standard files point.
type terminal struct{ in, out *os.File }

// settings are a terminal's line settings. Windows has some for each direction.
type settings struct{ In, Out *term.State }

func openTerminal() (terminal, error) {
	in, err := os.OpenFile(inputDevice, os.O_RDWR, 0)
	if err != nil {
		return terminal{}, err
	}
	out, err := os.OpenFile(outputDevice, os.O_RDWR, 0)
	if err != nil {
		_ = in.Close()
		return terminal{}, err
	}
	return terminal{in, out}, nil
}

func (t terminal) close() {
	_ = t.in.Close()
	_ = t.out.Close()
}

func currentSettings() (s settings, err error) {
	t, err := openTerminal()
	if err != nil {
		return s, err
	}
	defer t.close()
	if s.In, err = term.GetState(t.in.Fd()); err != nil {
		return s, err
	}
	s.Out, err = term.GetState(t.out.Fd())
	return s, err
}

func (t terminal) restore(s settings) {
	_ = term.SetState(t.in.Fd(), s.In)
	_ = term.SetState(t.out.Fd(), s.Out)
}
