package screen

import (
	"image"

	"github.com/gdamore/tcell/v2"

	"github.com/lsgame/lsgame/tui/internal/cell"
)

// Show puts a copy of f on the terminal. It never waits: a frame that a slow
// terminal has not begun to take is replaced by the next.
func (s *Screen) Show(f *Frame) {
	s.mu.Lock()
	s.next.copyFrom(f)
	s.mu.Unlock()
	s.wakePainter()
}

func (f *Frame) copyFrom(other *Frame) {
	size := other.Cells.Bounds().Size()
	if f.Cells.Bounds().Size() != size {
		f.Cells.Resize(size.X, size.Y)
	}
	for y := range size.Y {
		copy(f.Cells.Row(y), other.Cells.Row(y))
	}
	f.Mode, f.Mouse = other.Mode, other.Mouse
}

// repaint has the latest frame written again in full.
func (s *Screen) repaint() {
	s.mu.Lock()
	s.stale = true
	s.mu.Unlock()
	s.wakePainter()
}

func (s *Screen) wakePainter() {
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

func (s *Screen) paint() {
	for {
		select {
		case <-s.wake:
			s.Flush()
		case <-s.closed:
			return
		}
	}
}

// Flush returns once the latest frame is written. If that changes nothing, not
// a byte is.
func (s *Screen) Flush() {
	s.writing.Lock()
	defer s.writing.Unlock()
	if !s.engaged {
		return
	}
	hadMouse := s.shown.Mouse
	changes, stale := s.takeChanges()
	if s.shown.Mouse && !hadMouse {
		s.tcell.EnableMouse()
	} else if hadMouse && !s.shown.Mouse {
		s.tcell.DisableMouse()
	}
	for _, at := range changes {
		c := s.shown.Mode.Adapt(s.shown.Cells.Row(at.Y)[at.X])
		if c.Width > 0 {
			s.tcell.Put(at.X, at.Y, c.Text, styleOf(c.Style))
		} else if s.shown.Mode.ASCII { // the stand-in for a wide character is narrow
			s.tcell.Put(at.X, at.Y, " ", styleOf(c.Style))
		}
	}
	if stale && len(changes) > 0 {
		s.tcell.Sync()
	} else if len(changes) > 0 {
		s.tcell.Show()
	}
}

// takeChanges brings shown up to date, and lists the cells that changed.
func (s *Screen) takeChanges() (changes []image.Point, stale bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	stale, s.stale = s.stale, false
	size := s.next.Cells.Bounds().Size()
	if stale || s.shown.Mode != s.next.Mode || s.shown.Cells.Bounds().Size() != size {
		s.shown.Cells.Resize(size.X, size.Y)
		for y := range size.Y {
			clear(s.shown.Cells.Row(y))
		}
	}
	s.shown.Mode, s.shown.Mouse = s.next.Mode, s.next.Mouse
	s.changes = s.changes[:0]
	for y := range size.Y {
		shown := s.shown.Cells.Row(y)
		for x, c := range s.next.Cells.Row(y) {
			if c != shown[x] {
				shown[x] = c
				s.changes = append(s.changes, image.Pt(x, y))
			}
		}
	}
	return s.changes, stale
}

func styleOf(s cell.Style) tcell.Style {
	style := tcell.StyleDefault.Foreground(colorOf(s.Fg)).Background(colorOf(s.Bg))
	if s.Attrs == 0 {
		return style
	}
	has := func(a cell.Attrs) bool { return s.Attrs&a != 0 }
	return style.Bold(has(cell.Bold)).Dim(has(cell.Faint)).Italic(has(cell.Italic)).
		Underline(has(cell.Underline)).Reverse(has(cell.Reverse)).StrikeThrough(has(cell.Strike))
}

func colorOf(c cell.Color) tcell.Color {
	if c == cell.Default {
		return tcell.ColorDefault
	}
	if n, ok := c.Index(); ok {
		return tcell.PaletteColor(int(n))
	}
	r, g, b := c.RGB()
	return tcell.NewRGBColor(int32(r), int32(g), int32(b))
}
