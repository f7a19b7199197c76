// Package ui is the bubbletea model behind every screen: messages come in, and
// frames of cells go out. It knows matches only through package match, and the
// terminal only as a [Terminal].
package ui

import (
	"image"
	"sync"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/tui/internal/ink"
	"github.com/lsgame/lsgame/tui/internal/input"
	"github.com/lsgame/lsgame/tui/internal/raster"
	"github.com/lsgame/lsgame/tui/internal/screen"
)

// Terminal is where frames go.
type Terminal interface {
	// Show must not wait, and must not keep f.
	Show(f *screen.Frame)
	// Suspend hands the terminal to the shell, and returns once it is back.
	Suspend() error
}

// A page is one screen of the menu, or a match.
type page interface {
	// key is not given releases.
	key(k input.Key)
	draw(s ink.Sheet)
}

// App is the model. Its messages are those of a [screen.Screen].
type App struct {
	program   string // what a friend types before "join"
	launcher  match.Launcher
	terminal  Terminal
	size      image.Point
	abilities screen.Abilities
	rhythm    input.Rhythm

	pages   []page // the last one shows; with none left, the program ends
	problem string // shown by the menu until the next key
	err     error
	leaving sync.WaitGroup // matches that are saying goodbye

	due     time.Time // of the next frame; zero while nothing moves
	peerDue time.Time // of the latest frame that a peer's event asked for
	alarm   time.Time // of the earliest wake on its way
	stale   bool      // View has a frame to draw

	frame      screen.Frame
	rasterizer raster.Rasterizer
}

// wake ends a wait for a deadline.
type wake time.Time

// New shows first, or the menu if that is nil. It draws nothing until it is
// told the terminal's size.
func New(program string, l match.Launcher, first match.Match, t Terminal, abilities screen.Abilities) *App {
	a := &App{program: program, launcher: l, terminal: t, abilities: abilities}
	if first == nil {
		a.open(&home{app: a})
		a.problem = l.Warning()
	} else {
		a.open(newSession(a, first))
	}
	return a
}

// Close leaves any match, and returns the error that ended the program.
func (a *App) Close() error {
	a.quit(a.err)
	a.leaving.Wait()
	return a.err
}

// Init is part of [tea.Model].
func (a *App) Init() tea.Cmd { return nil }

// Update is part of [tea.Model].
func (a *App) Update(message tea.Msg) (tea.Model, tea.Cmd) {
	now := time.Now()
	if len(a.pages) > 0 {
		a.handle(message, now)
	}
	if s := a.session(); s != nil {
		s.tick(now)
	}
	if !a.due.IsZero() && !now.Before(a.due) {
		a.due, a.stale = time.Time{}, true
		if s := a.session(); s != nil {
			s.look(now)
		}
	}
	if len(a.pages) == 0 {
		return a, tea.Quit
	}
	if s := a.session(); s != nil {
		return a, tea.Batch(s.listen(), a.wakeAt(input.Earliest(a.due, s.deadline())))
	}
	return a, nil
}

// peerGap is the least time between two frames for peers' events, so that seven
// busy peers cannot ask for hundreds a second.
const peerGap = 7 * time.Millisecond

func (a *App) handle(message tea.Msg, now time.Time) {
	switch m := message.(type) {
	case wake:
		if a.alarm.Equal(time.Time(m)) {
			a.alarm = time.Time{}
		}
		return
	case changed:
		m.listening = false
		if !a.peerDue.After(now) {
			a.peerDue = now.Add(max(0, peerGap-now.Sub(a.peerDue)))
		}
		a.drawBy(a.peerDue)
		return
	case input.Mouse:
		if s := a.session(); s != nil {
			s.mouse(m, now)
		}
		return
	case input.Key:
		a.key(m)
	case input.Paste:
		if p, ok := a.top().(interface{ insert(text string) }); ok {
			a.problem = ""
			p.insert(string(m))
		}
	case input.Blur:
		a.letGo()
	case screen.Suspend:
		a.letGo()
		if err := a.terminal.Suspend(); err != nil {
			a.quit(err)
		}
	case tea.WindowSizeMsg:
		a.size = image.Pt(m.Width, m.Height)
	case screen.Abilities:
		a.abilities = m
	}
	a.drawBy(now)
}

func (a *App) key(k input.Key) {
	switch s := a.session(); {
	case s != nil && s.play(k):
	case k.Action == input.Release:
	case k.Action == input.Repeat && (k.Name == enter || k.Name == input.Escape || s != nil && k.Text != ""):
		// A key that is merely still down must not answer the next question.
	default:
		a.problem = ""
		a.top().key(k)
	}
}

func (a *App) letGo() {
	if s := a.session(); s != nil {
		s.letGo()
	}
}

func (a *App) drawBy(t time.Time) { a.due = input.Earliest(a.due, t) }

func (a *App) wakeAt(t time.Time) tea.Cmd {
	if t.IsZero() || !a.alarm.IsZero() && !t.Before(a.alarm) {
		return nil
	}
	a.alarm = t
	return tea.Tick(time.Until(t), func(time.Time) tea.Msg { return wake(t) })
}

// View is part of [tea.Model]. It hands cells to the terminal instead of a
// string to bubbletea, whose renderer is off.
func (a *App) View() string {
	if !a.stale || len(a.pages) == 0 {
		return ""
	}
	a.stale = false
	f := &a.frame
	if f.Cells.Bounds().Size() != a.size {
		f.Cells.Resize(a.size.X, a.size.Y)
	}
	f.Mode, f.Mouse = a.abilities.Mode, a.session() != nil && a.session().wantsMouse()
	sheet := ink.Sheet{Grid: &f.Cells, Mode: f.Mode}
	sheet.Paint(sheet.Bounds(), ink.Paper)
	a.top().draw(sheet)
	a.terminal.Show(f)
	return ""
}

func (a *App) top() page { return a.pages[len(a.pages)-1] }

// session is the match that shows, if one does.
func (a *App) session() *session {
	if len(a.pages) == 0 {
		return nil
	}
	s, _ := a.top().(*session)
	return s
}

func (a *App) open(p page) { a.pages = append(a.pages, p) }

func (a *App) back() {
	if s := a.session(); s != nil {
		close(s.closed)
		a.leaving.Go(s.match.Close)
	}
	a.pages = a.pages[:len(a.pages)-1]
}

func (a *App) quit(err error) {
	for a.err = err; len(a.pages) > 0; {
		a.back()
	}
}

// begin shows a match that the launcher has started, or why it would not.
func (a *App) begin(m match.Match, err error) {
	if err != nil {
		a.problem = err.Error()
		return
	}
	a.open(newSession(a, m))
}
