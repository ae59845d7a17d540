package optimize

import (
	"cmp"

	"github.com/schemeflow/schemeflow/cps"
)

// A walk over a large program mostly waits for memory. It learns where a node is only
// from the one before, so it has one cache miss at a time. But the last survey has
// listed the nodes in nearly the order of any walk. Reading a stretch of that list in
// a tight loop lets the processor fetch many of them at once.

const (
	// stretch is how many lambdas are read together.
	stretch = 64
	// cachedLambdas is about how many fit in the processor's cache, with their calls.
	cachedLambdas = 2000
)

// A preloader reads nodes into the cache ahead of one walk. It changes no result.
type preloader struct {
	lambdas []*cps.Lambda
	// done goes by stretch.
	done []bool
	// sum keeps the compiler from dropping the reads.
	sum int
}

// start begins a walk over lambdas, which are listed by id.
func (p *preloader) start(lambdas []*cps.Lambda) {
	if len(lambdas) <= cachedLambdas {
		lambdas = nil
	}
	p.lambdas, p.done = lambdas, cleared(p.done, len(lambdas)/stretch)
}

// around reads the stretch that l is in, unless the walk has been there.
func (p *preloader) around(l *cps.Lambda) {
	if i := uint(l.ID) / stretch; i < uint(len(p.done)) && !p.done[i] {
		p.read(i)
	}
}

// read allows for lambdas that have left the program since they were listed, and may be in any state.
func (p *preloader) read(i uint) {
	p.done[i] = true
	lambdas, sum := p.lambdas[i*stretch:][:stretch], 0
	var noCall cps.Call
	var calls [stretch]*cps.Call
	for j, l := range lambdas {
		calls[j], sum = cmp.Or(l.Body, &noCall), sum+int(l.ID)
	}
	for _, call := range calls {
		sum += int(call.ID) + len(call.Args)
	}
	for j, call := range calls {
		if len(call.Conts) > 0 && call.Conts[0] != nil {
			sum++
		}
		if len(call.Args) > 0 && call.Args[0] != nil {
			sum++
		}
		if params := lambdas[j].Params; len(params) > 0 && params[0] != nil {
			sum += int(params[0].ID)
		}
	}
	p.sum += sum
}
