package rules

import "math/bits"

// A Trace records which rules of each definition apply one after the other, and
// roughly how often, as a coverage-guided fuzzer records branches.
type Trace struct {
	// Rules holds those of each relation that has been asked for a step, and Inferences
	// those of each judgment form that has been asked, whether they applied or not.
	Rules      []*Rule
	Inferences []*Clause

	asked    map[Definition]bool
	numbers  map[*Usage]uint32
	previous map[Definition]uint32
	counts   [1 << 16]uint8 // by a hash of the pair of rules
	pairs    []uint16       // those whose count is not 0
}

// A Feature is a pair of rules that applied in succession, with the magnitude of how often.
type Feature uint32

// NewTrace returns an empty trace.
func NewTrace() *Trace {
	return &Trace{asked: map[Definition]bool{}, numbers: map[*Usage]uint32{}, previous: map[Definition]uint32{}}
}

// isFirstAsked reports whether a trace is being made that has not met the definition before.
func (t *Trace) isFirstAsked(d Definition) bool {
	if t == nil || t.asked[d] {
		return false
	}
	t.asked[d] = true
	return true
}

// applied counts one use of a rule or clause of a definition.
func (e *Engine) applied(of Definition, u *Usage) {
	u.Count++
	if e.Trace != nil {
		e.Trace.note(of, u)
	}
}

func (t *Trace) note(of Definition, u *Usage) {
	number, ok := t.numbers[u]
	if !ok {
		number = uint32(len(t.numbers) + 1)
		t.numbers[u] = number
	}
	const stride = 251 // a prime, so that no two pairs collide among fewer rules
	pair := uint16(t.previous[of]*stride + number)
	if t.previous[of] = number; t.counts[pair] == 0 {
		t.pairs = append(t.pairs, pair)
	}
	const mostCounted = 4
	t.counts[pair] = min(t.counts[pair]+1, mostCounted)
}

// Reset forgets what has applied so far.
func (t *Trace) Reset() {
	for _, pair := range t.pairs {
		t.counts[pair] = 0
	}
	clear(t.previous)
	t.pairs = t.pairs[:0]
}

// Features returns what has applied since the last Reset. That no rule has is a
// feature too, if there are rules to aim at.
func (t *Trace) Features() []Feature {
	if len(t.pairs) == 0 && len(t.asked) > 0 {
		return []Feature{0}
	}
	features := make([]Feature, len(t.pairs))
	for i, pair := range t.pairs {
		features[i] = Feature(bits.Len8(t.counts[pair]))<<16 | Feature(pair)
	}
	return features
}
