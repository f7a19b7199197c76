package agree

import "github.com/lsgame/lsgame/internal/limits"

// Ballot numbers an attempt at a change. Each belongs to one member; zero is none.
type Ballot uint32

// Owner is the member that opened b.
func (b Ballot) Owner() Member { return Member(b % limits.Players) }

func (b Ballot) next(owner Member) Ballot {
	return (b/limits.Players+1)*limits.Players + Ballot(owner)
}

// Vote is where a member stands on the change that will end one view.
type Vote struct {
	View int

	Promised Ballot   // it accepts no lower ballot
	Agenda   Agenda   // that of Promised
	Holds    Holdings // what it held when it promised, or said goodbye

	Accepted Ballot
	Change   Change // that of Accepted

	Goodbye bool // this is its last vote, in any view
}

// Poll is one member's part in the agreement.
type Poll struct {
	*Roster
	// Votes holds the latest vote heard from each member, and this one's own.
	Votes [limits.Players]Vote
	// Frozen is the streams that must not reach the world until the next
	// change, lest something past their cut is settled.
	Frozen Set

	dead Set // see Discount
}

// Apply adds the next change, and opens the vote on the one after.
func (p *Poll) Apply(c Change) {
	p.Roster.Apply(c)
	p.Frozen, p.dead = 0, 0
	for m := range c.Touches().All() {
		p.Votes[m] = Vote{}
	}
}

// Goodbyes is the members that have said goodbye.
func (p *Poll) Goodbyes() (s Set) {
	for m := range p.Members.All() {
		if p.Votes[m].Goodbye {
			s |= Of(m)
		}
	}
	return s
}

// Departed is the goodbyes that count. One counts once this member holds all
// that the leaver did, since it then answers for the leaver's votes.
func (p *Poll) Departed(holds *Holdings) (s Set) {
	for m := range p.Goodbyes().All() {
		v := &p.Votes[m]
		if short := holds.Short(&v.Holds); short == 0 || v.View < p.View() && !short.Has(m) {
			s |= Of(m)
		}
	}
	return s
}

// Discount notes, for this view, that m is known not to play on: it has
// quit, or broken the protocol, or its seat's secret is in new hands.
func (p *Poll) Discount(m Member) { p.dead |= Of(m) }

// Dead is those that have been discounted.
func (p *Poll) Dead() Set { return p.dead }

// Quorum reports whether voters can speak for the match, once the departed are
// left out of the count. Of a pair, one whose partner is dead speaks alone:
// nothing can have been decided without it.
func (p *Poll) Quorum(voters, departed Set) bool {
	electorate := p.Members &^ departed
	if electorate.Len() == 2 {
		electorate &^= p.dead
	}
	return voters.MajorityOf(electorate)
}

// Highest is the vote that promised the highest ballot in this view. If no
// ballot is open, its Promised is zero.
func (p *Poll) Highest() *Vote {
	highest := &noVote
	for m := range p.Members.All() {
		if v := p.vote(m); v.Promised > highest.Promised {
			highest = v
		}
	}
	return highest
}

var noVote Vote

func (p *Poll) vote(m Member) *Vote {
	if v := &p.Votes[m]; v.View == p.View() {
		return v
	}
	return &noVote
}

// Open starts a ballot above all that are known.
func (p *Poll) Open(me Member, a Agenda, holds *Holdings) {
	p.promise(me, p.Highest().Promised.next(me), a, holds)
}

// Answer moves this member's vote as far as the others' votes allow.
// The member must hold all that is Owed.
func (p *Poll) Answer(me Member, holds *Holdings) {
	mine := &p.Votes[me]
	if highest := p.Highest(); highest.Promised > mine.Promised {
		p.promise(me, highest.Promised, highest.Agenda, holds)
	}
	if mine.Accepted < mine.Promised {
		// Accepting only what is held keeps a decided change's events alive.
		if c, ok := p.proposal(me, holds); ok && holds.Short(&c.Cuts) == 0 {
			mine.Accepted, mine.Change = mine.Promised, c
		}
	}
}

func (p *Poll) promise(me Member, b Ballot, a Agenda, holds *Holdings) {
	mine := &p.Votes[me]
	mine.Promised, mine.Agenda, mine.Holds = b, a, *holds
	p.Frozen |= a.Touches() &^ Of(me)
}

// proposal is the change of the ballot that this member has promised.
func (p *Poll) proposal(me Member, holds *Holdings) (Change, bool) {
	mine := &p.Votes[me]
	if mine.Promised.Owner() == me {
		return p.propose(mine, holds)
	}
	for m := range p.Members.All() {
		if v := p.vote(m); v.Accepted == mine.Promised {
			return v.Change, true
		}
	}
	return Change{}, false
}

// propose ends a ballot's first phase. It waits for every survivor, and not
// only a majority, since one that has not voted may have settled more.
func (p *Poll) propose(mine *Vote, holds *Holdings) (Change, bool) {
	survivors := p.Members &^ mine.Agenda.Out.Set()
	departed := p.Departed(holds) &^ survivors
	if !p.Quorum(survivors, departed) {
		return Change{}, false
	}
	fresh, earlier := Change{Agenda: mine.Agenda, Cuts: *holds}, &noVote
	for m := range (survivors | departed).All() {
		v := p.vote(m)
		if survivors.Has(m) && v.Promised != mine.Promised {
			return Change{}, false
		}
		if v.Accepted > earlier.Accepted {
			earlier = v
		}
		fresh.Cuts.Raise(&v.Holds)
	}
	if earlier.Accepted != 0 {
		return earlier.Change, true // it may have been decided
	}
	return fresh, true
}

// Decided gives the change that a quorum has accepted in one ballot.
func (p *Poll) Decided(holds *Holdings) (Change, bool) {
	for m := range p.Members.All() {
		v := p.vote(m)
		if v.Accepted == 0 {
			continue
		}
		var voters, departed Set
		for o := range p.Members.All() {
			if p.vote(o).Accepted == v.Accepted {
				voters |= Of(o)
			}
		}
		// A leaver that promised a higher ballot may be in that one's quorum.
		for o := range (p.Departed(holds) &^ voters).All() {
			if p.vote(o).Promised <= v.Accepted {
				departed |= Of(o)
			}
		}
		if p.Quorum(voters, departed) && p.Allows(v.Change.Agenda) {
			return v.Change, true
		}
	}
	return Change{}, false
}
