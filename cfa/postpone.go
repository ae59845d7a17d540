package cfa

import "github.com/schemeflow/schemeflow/visited"

// A large set of closures may grow for dozens of rounds, and each time wakes every state
// that only passes it on to where it has already arrived. A state whose runs keep
// changing nothing therefore waits until no other has work. It still runs after the last
// change to what it reads, so the facts are as sound.

const (
	// maxIdleRuns is how many runs in a row may change nothing. With fewer, states that
	// matter wait too, and the analysis of a large compiler takes more steps.
	maxIdleRuns = 4
	isPostponed = maxIdleRuns + 1
)

// A postponement holds back the states that are woken in vain.
type postponement struct {
	// idleRuns goes by state. It is isPostponed for those in postponed.
	idleRuns  []uint8
	postponed []visited.State
}

func (p *postponement) noteRun(s visited.State, wasIdle bool) {
	p.idleRuns = extended(p.idleRuns, max(int(s)+1-len(p.idleRuns), 0))
	switch runs := &p.idleRuns[s]; {
	case *runs == isPostponed: // it has woken itself
	case wasIdle:
		*runs = min(*runs+1, maxIdleRuns)
	default:
		*runs = 0
	}
}

// postpone takes a woken state if that has been idle, and reports whether it did.
func (p *postponement) postpone(s visited.State) bool {
	if int(s) >= len(p.idleRuns) || p.idleRuns[s] < maxIdleRuns {
		return false
	}
	if p.idleRuns[s] != isPostponed {
		p.idleRuns[s], p.postponed = isPostponed, append(p.postponed, s)
	}
	return true
}

func (p *postponement) resumePostponed(queue *visited.Queue) {
	for _, s := range p.postponed {
		p.idleRuns[s] = maxIdleRuns
		queue.Push(s)
	}
	p.postponed = p.postponed[:0]
}
