package sim

import (
	"reflect"
	"slices"
	"time"

	"github.com/lsgame/lsgame/internal/match"
	"github.com/lsgame/lsgame/p2p/internal/agree"
)

// mostAstray is how many checkpoints a dropped peer can settle on its own.
// Those who dropped it stood still within about a second of its last word.
const mostAstray = 2

// truth is what the processes of one match have done between them.
type truth struct {
	names  []string
	roster *agree.Roster // with every change that any of them has applied
	result *match.Result
}

// record is what one process has been told of its latest match.
type record struct {
	truth   *truth
	hashes  []match.Hash
	view    int
	result  bool
	results int           // in all its matches
	moved   time.Duration // when the match began, or the last checkpoint came
	changed time.Duration // and the last change
	err     error
}

func (p *process) observe(n match.Notice) {
	r := &p.record
	switch n := n.(type) {
	case match.Started:
		p.started(n)
	case match.Checkpoint:
		r.hashes, r.moved = append(r.hashes, n.Hash), p.sim.now
		p.checkHistory()
	case match.Result:
		if first := r.truth.result; first != nil && !reflect.DeepEqual(*first, n) {
			p.sim.broken("%s shows the result %v as final, and another showed %v", p.computer.Name, n, *first)
		}
		r.truth.result, r.result = &n, true
		r.results++
	case match.Stopped:
		r.err = n.Err
	}
	if p.sim.Trace != nil {
		p.traceNotice(n)
	}
}

func (p *process) started(n match.Started) {
	r := &p.record
	if n.Rebuilt {
		r.hashes = nil
		p.checkRebuild()
		return
	}
	if p.sim.matches[n.Seed] == nil {
		p.sim.matches[n.Seed] = &truth{names: n.Names}
	}
	*r = record{truth: p.sim.matches[n.Seed], results: r.results, moved: p.sim.now}
}

// checkRebuild allows no member that stayed to take back what it had settled,
// unless it knew the result, and only starts over for what came after that.
func (p *process) checkRebuild() {
	mine := p.machine.Roster()
	change := mine.Changes[mine.View()-1]
	i := agree.Member(slices.Index(mine.Holders[:], p.id))
	if mine.Members.Has(i) && !change.Touches().Has(i) && p.record.truth.result == nil {
		p.sim.broken("%s takes back its history, though it stayed", p.computer.Name)
	}
}

// checkRoster holds every process to one sequence of changes.
func (p *process) checkRoster() {
	r, mine := &p.record, p.machine.Roster()
	if mine == nil {
		return
	}
	t := r.truth
	if t.roster == nil {
		t.roster = agree.NewRoster(mine.Holders[:mine.Seats.Len()])
	}
	for ; r.view < mine.View(); r.view++ {
		change := mine.Changes[r.view]
		r.changed = p.sim.now
		if r.view == t.roster.View() {
			p.checkQuits(change)
			t.roster.Apply(change)
			p.sim.say(p.computer.Name, "decides change %d: %s", r.view+1, p.describe(change.Agenda))
		} else if change != t.roster.Changes[r.view] {
			p.sim.broken("two sides play on: %s has another change %d", p.computer.Name, r.view+1)
		}
	}
}

// checkQuits allows nobody to be put out for a goodbye that they did not mean.
func (p *process) checkQuits(next agree.Change) {
	t := p.record.truth
	for m := range next.Out.Set().All() {
		o := p.sim.processOf(t.roster.Holders[m])
		if next.Out[m] == agree.Quit && !o.quit && o.record.err == nil && !o.record.result && o.record.truth == t {
			p.sim.broken("%s is put out as if it had quit", o.computer.Name)
		}
	}
}

// member reports whether the process holds a seat, and knows it. A returner
// only follows until it hears of the change that seats it, and may rebuild then.
func (p *process) member() bool {
	seated := func(r *agree.Roster) bool {
		return r != nil && r.Members.Has(agree.Member(slices.Index(r.Holders[:], p.id)))
	}
	return seated(p.record.truth.roster) && (p.record.result || seated(p.machine.Roster()))
}

// checkHistory compares the newest checkpoint with everyone's. The world sums
// up all before it, so equal hashes mean that one history is a prefix of the other.
func (p *process) checkHistory() {
	p.checkRoster()
	r, last := &p.record, len(p.record.hashes)-1
	for _, o := range p.sim.processes {
		theirs := o.record.hashes
		if o.record.truth != r.truth || last >= len(theirs) || theirs[last] == r.hashes[last] || p.sim.MayDrift {
			continue
		}
		if p.member() && o.member() {
			p.sim.broken("%s and %s are both in the match, and differ at %d s", p.computer.Name, o.computer.Name, last+1)
		}
		if before := last - mostAstray; before >= 0 && theirs[before] != r.hashes[before] {
			p.sim.broken("two sides play on: %s and %s differ since %d s", p.computer.Name, o.computer.Name, before+1)
		}
	}
}
