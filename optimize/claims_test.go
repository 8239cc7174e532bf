package optimize

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/scenario"
)

// thoroughly returns a number of seeds that the thorough tests raise.
func thoroughly(n int) int {
	if os.Getenv("SURELANE_THOROUGH") != "" {
		return n
	}
	return seeds(n)/6 + 1
}

// A hearing holds the claims of rankings against the truth about one tangled network.
type hearing struct {
	*testing.T
	scenario  *scenario.Scenario
	objective evaluate.Objective
	blocks    []map[string]tried
	opts      Options
	all       []tried // the best plan of each size and price, whatever the limits
	ranking   *Ranking
}

// newHearing returns nil if the seed gives no valid scenario.
func newHearing(t *testing.T, seed, copies int) *hearing {
	v := variants[seed%len(variants)]
	h := &hearing{
		T:         t,
		objective: []evaluate.Objective{evaluate.ByReliability, evaluate.ByFill, evaluate.ByCost}[seed%3],
	}
	if copies > 1 && h.objective == evaluate.ByReliability && (v == withHistory || v == withStock) {
		h.objective = evaluate.ByFill // a shared history ties the blocks' chances together, but not their means
	}
	numbers := make([]int, copies)
	for b := range numbers {
		numbers[b] = b
	}
	h.scenario = newTangle(seed, v, numbers...)
	if err := h.scenario.Validate(); err != nil {
		t.Log(err)
		return nil
	}
	for _, b := range numbers {
		h.blocks = append(h.blocks, tryAll(t, newTangle(seed, v, b), h.objective))
	}
	h.chooseLimits(newDice(-seed), copies)
	return h
}

func (h *hearing) chooseLimits(d dice, copies int) {
	h.opts = Options{Top: 3, Evaluate: evaluate.Options{Objective: h.objective, Workers: 1}}
	kind := d.IntN(5)
	if kind <= 1 {
		h.opts.MinAdd = 1 + d.IntN(4*copies)
		h.opts.MaxAdd = h.opts.MinAdd + 2*kind
	}
	if kind == 2 || kind == 3 || d.oneIn(4) {
		h.opts.Budget = sum(1 + d.IntN(20*copies))
	}
	h.all = combine(h.blocks, h.opts.Budget != nil)
	if kind == 4 && h.objective != evaluate.ByCost {
		best := slices.MaxFunc(h.all, func(a, b tried) int { return int(math.Copysign(1, h.figure(a)-h.figure(b))) })
		h.opts.Target = min(1, max(0.01, h.figure(best)+0.01-0.05*d.Float64()))
	}
}

// figure returns the reliability, fill rate or negative total cost of a plan.
func (h *hearing) figure(p tried) float64 {
	switch h.objective {
	case evaluate.ByFill:
		return 1 + p.merit/h.scenario.TotalDemand().Float()
	case evaluate.ByCost:
		return p.merit
	}
	return math.Exp(p.merit)
}

func (h *hearing) price(p tried) int { return p.price(h.opts.Budget != nil) }

func (h *hearing) beats(a, b tried) bool {
	return h.figure(a) > h.figure(b)+1e-9*math.Abs(h.figure(b))
}

func (h *hearing) reaches(p tried) bool { return h.opts.Target > 0 && h.figure(p) >= h.opts.Target }

func (h *hearing) allows(p tried) bool {
	o := h.opts
	return p.size >= o.MinAdd && (o.MaxAdd == 0 || p.size <= o.MaxAdd) &&
		(o.Budget == nil || float64(p.firstYear) <= o.Budget.Float())
}

func (h *hearing) failf(format string, args ...any) {
	h.Helper()
	r := h.ranking
	h.Fatalf(
		"%s\nsearch %q, method %q, %s, sizes %d..%d, budget %v, target %v\nproven %v, stop %s, plans %d, first %v",
		fmt.Sprintf(
			format,
			args...),
		h.opts.Search,
		h.opts.Evaluate.Method,
		h.objective,
		h.opts.MinAdd,
		h.opts.MaxAdd,
		h.opts.Budget,
		h.opts.Target,
		r.ProvenOptimal,
		r.Stop,
		len(r.Plans),
		r.Plans[0].Add,
	)
}

// lookUp returns the truth about a published plan, which must keep to the rules and the limits.
func (h *hearing) lookUp(p Plan) (total tried) {
	for b, block := range h.blocks {
		own := slices.DeleteFunc(
			slices.Clone(p.Add),
			func(id string) bool { return !strings.HasSuffix(id, fmt.Sprint("-", b)) },
		)
		part, ok := block[strings.Join(own, ",")]
		if !ok {
			h.failf("%v breaks the rules", own)
		}
		total = total.plus(part)
	}
	if !h.allows(total) {
		h.failf("%v breaks the limits", p.Add)
	}
	return total
}

// hear runs a search, and checks all that it claims. It reports whether that includes a proof.
func (h *hearing) hear(search Search, method evaluate.Method, budget time.Duration) (proven bool) {
	h.opts.Search = search
	h.opts.Evaluate.Method = method
	h.opts.Evaluate.Work = budget
	allowed := slices.DeleteFunc(slices.Clone(h.all), func(p tried) bool { return !h.allows(p) })
	var err error
	if h.ranking, err = Rank(h.Context(), h.scenario, h.opts); err != nil {
		isRefusal := errors.As(err, new(scenario.Faults))
		if !isRefusal || len(allowed) > 0 && (len(h.blocks) == 1 || !strings.Contains(err.Error(), "may exist")) {
			h.Fatalf("%d plans exist under %+v, and Rank says: %v", len(allowed), h.opts, err)
		}
		return false
	}
	if h.ranking.InternalError != "" {
		h.failf("internal error: %s", h.ranking.InternalError)
	}
	firsts := map[int]tried{} // by size, or at 0 if there is one list
	for _, p := range h.ranking.Plans {
		if truth := h.lookUp(p); p.Rank == 1 && h.ranking.Order == BySize {
			firsts[truth.size] = truth
		} else if p.Rank == 1 {
			firsts[0] = truth
		}
	}
	for _, p := range allowed {
		h.checkBounds(p)
		list := 0
		if h.ranking.Order == BySize {
			list = p.size
		}
		first, shown := firsts[list]
		if !shown && (h.ranking.ProvenOptimal || len(h.blocks) == 1) {
			h.failf("the size %d is left out", p.size)
		}
		if h.ranking.ProvenOptimal {
			h.checkProof(first, p)
		}
	}
	h.checkHopelessness()
	return h.ranking.ProvenOptimal
}

func (h *hearing) checkBounds(p tried) {
	r := h.ranking
	switch {
	case r.TargetUnreachable && h.reaches(p):
		h.failf("%+v reaches the target", p)
	case r.BestPossible == nil:
	case h.opts.Target > 0 && h.reaches(p) && float64(p.build) < *r.BestPossible,
		h.objective == evaluate.ByCost && -p.merit < *r.BestPossible*(1-1e-9),
		h.objective != evaluate.ByCost && h.opts.Target == 0 && h.figure(p) > *r.BestPossible*(1+1e-9):
		h.failf("%+v beats the bound %v", p, *r.BestPossible)
	}
}

// With less work than this, scores are sampled, and cannot show that two plans tie.
const enoughForTies = 400 * time.Millisecond

// breaksTies reports whether the search is sure to find the cheapest of the best plans. Among many blocks that takes the
// guide's tables.
func (h *hearing) breaksTies() bool {
	hasTables := h.scenario.History == nil && h.scenario.LeadTime == nil && h.scenario.Commodities == nil
	return h.opts.Evaluate.Work >= enoughForTies && (len(h.blocks) == 1 || h.opts.MinAdd == 0 && hasTables)
}

func (h *hearing) checkProof(first, p tried) {
	switch {
	case h.reaches(first):
		if h.reaches(p) && h.price(p) < h.price(first) {
			h.failf("%+v reaches the target for less than %+v", p, first)
		}
	case h.beats(p, first):
		h.failf("%+v beats %+v", p, first)
	case h.breaksTies() && !h.beats(first, p) && h.price(p) < h.price(first):
		h.failf("%+v ties with %+v, and is cheaper", p, first)
	}
}

// checkHopelessness holds the claims that apply beyond the limits.
func (h *hearing) checkHopelessness() {
	r := h.ranking
	for _, p := range h.all {
		hasChance := h.objective == evaluate.ByReliability && h.figure(p) > 0
		if hasChance && (r.Obstacle != nil || r.LeastBuildCost != nil && float64(p.firstYear) < *r.LeastBuildCost) {
			h.failf("%+v has a chance, against the obstacle %+v or the least build cost", p, r.Obstacle)
		}
	}
}

func TestClaimsHoldOnTangledNetworks(t *testing.T) {
	t.Parallel()
	proofs := 0
	for seed := range thoroughly(96) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			h := newHearing(t, seed, 1)
			if h == nil {
				return
			}
			h.hear(Auto, "", time.Second)
			if h.hear(Genetic, "", time.Second) {
				proofs++
			}
			h.hear(Genetic, "", 5*time.Millisecond)
			h.hear(Genetic, evaluate.Sample, 10*time.Millisecond)
		})
	}
	if proofs < seeds(96)/10 {
		t.Errorf("the bound proved only %d plans, so it was hardly tested", proofs)
	}
}

// Twenty blocks have far too many plans for the exhaustive search, so the bound and the guide decide.
func TestClaimsHoldOnTwentyTangledBlocks(t *testing.T) {
	t.Parallel()
	proofs := 0
	for seed := range thoroughly(24) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			if h := newHearing(t, seed, 20); h != nil && h.hear(Auto, "", 400*time.Millisecond) {
				proofs++
			}
		})
	}
	if proofs < seeds(24)/8 {
		t.Errorf("the bound proved only %d plans, so it was hardly tested", proofs)
	}
}
