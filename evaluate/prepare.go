package evaluate

import (
	"time"

	"github.com/surelane/surelane/evaluate/internal/model"
	"github.com/surelane/surelane/evaluate/internal/sample"
	"github.com/surelane/surelane/evaluate/internal/work"
)

// A pool holds about so many cases, and takes so long for each when it scores a plan. An oracle for
// several goods is a hundred times slower than one for plain flow, and its answers carry over less.
const (
	plainCases      = 1 << 14
	goodsCases      = 1 << 10
	plainCaseEffort = 12 * time.Nanosecond
	goodsCaseEffort = 5 * time.Microsecond
)

// prepare chooses how to score plans. m is the model of the typical plan.
func (sc *Scorer) prepare(m *model.Model, typical []int, affordable time.Duration, limits work.Limits) error {
	method := sc.job.method
	if sc.swept = sc.stages != nil && len(m.Events) == 0 && (method == Auto || method == Diagram); sc.swept {
		sc.stages.Record(limits.Share(0.1))
	}
	if method != Sample || sc.model == nil {
		probing := limits.Share(0.2)
		probe := sc.probe(typical, affordable, probing)
		sc.effort = probe.Effort
		if method == Diagram && probe.Width() == 1 && !probing.Over() {
			_, err := sc.job.solve(m, limits.Share(0)) // for its refusal, if the network is too wide
			return err
		}
		if method != Auto || sc.model == nil || useful(probe) && probe.Effort <= affordable {
			return nil
		}
	}
	cases, each, share := plainCases, plainCaseEffort, 0.4
	if !m.Plain { // scoring one plan may take as long as filling the pool did
		cases, each, share = goodsCases, goodsCaseEffort, 0.15
	}
	sc.swept, sc.pool = false, sample.NewPool(sc.model, limits.Workers)
	sc.pool.Fill(cases, limits.Share(share))
	sc.effort = time.Microsecond + each*time.Duration(sc.pool.Cases())
	if !m.Plain {
		sc.fitPool(typical, affordable, limits)
	}
	return nil
}

// fitPool thins a pool whose cases prove so hard that the time limit would leave the search no plans.
// Later plans profit from the lessons of the first, so that may take some times what is affordable.
func (sc *Scorer) fitPool(typical []int, affordable time.Duration, limits work.Limits) {
	const leeway, noticeable = 4, 200 * time.Millisecond
	start := time.Now()
	sc.pool.Unreliabilities([]model.Set{sc.model.Switches(typical, nil)}, limits.Share(0.05))
	allowed := leeway * affordable
	if took := time.Since(start) * time.Duration(limits.Workers); took > max(allowed, noticeable) {
		sc.effort = max(sc.effort, took/time.Duration(sc.pool.Thin(int(took/max(1, allowed))+1))/leeway)
	}
}

// Bounds are of use for ranking plans if they are within usefulWidth, and within usefulShare of the
// unreliability: about what a pool of samples can tell apart.
const (
	usefulWidth = 2e-4
	usefulShare = 0.02
)

func useful(a work.Answer) bool { return a.Width() <= min(usefulWidth, usefulShare*a.Bad) }

// The probe starts at shallowest, and goes deeper by the factor deeper, up to deepest. It stops when
// an attempt has taken more than is affordable, and more than worthProbing.
const (
	shallowest   = 1.0 / 16
	deeper       = 8
	deepest      = 256
	worthProbing = 50 * time.Millisecond
)

// probe sets the depths at which plans are solved, and returns the typical plan's answer at the rough one.
func (sc *Scorer) probe(typical []int, affordable time.Duration, limits work.Limits) (rough work.Answer) {
	// An exact answer that takes less than affordable/cheap is not worth trading for bounds.
	// Other plans may be wider than the typical one, and get roomy at least.
	const cheap, roomy = 10, 32
	roughDepth := 0.0
	for depth := shallowest; depth <= deepest; depth *= deeper {
		sc.rough, sc.fine = depth, depth
		answer := sc.solve(0, Query{Plan: typical}, limits)
		if sc.provable = useful(answer); roughDepth == 0 || !useful(rough) {
			rough, roughDepth = answer, depth
		}
		if answer.Exact() {
			if sc.fine = max(roomy, deeper*depth); roughDepth == depth || answer.Effort <= affordable/cheap {
				rough, roughDepth = answer, sc.fine
			}
			break
		}
		if answer.Effort > max(affordable, worthProbing) || limits.Over() {
			sc.fine = roughDepth
			break
		}
	}
	sc.rough = roughDepth
	return rough
}
