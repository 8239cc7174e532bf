package optimize

import (
	"fmt"
	"strings"

	"github.com/surelane/surelane/optimize/internal/audit"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/scenario"
)

func newAuditor(s *scenario.Scenario, opts Options) *audit.Auditor {
	return audit.New(s, audit.Limits{
		MinAdd: opts.MinAdd, MaxAdd: opts.MaxAdd, Budget: opts.Budget,
		With: opts.Evaluate.With, Without: opts.Evaluate.Without,
	})
}

// passesAudit reports whether a plan keeps to the rules. If not, the ranking notes an internal error.
func (r *ranker) passesAudit(ranking *Ranking, p rules.Plan) bool {
	ids := r.IDs(p)
	err := r.auditor.Check(ids)
	if err != nil {
		ranking.fail("the plan {%s} was left out, because %v", strings.Join(ids, ", "), err)
	}
	return err == nil
}

// fail notes the first internal error of a ranking.
func (r *Ranking) fail(format string, args ...any) {
	if r.InternalError == "" {
		r.InternalError = fmt.Sprintf(format, args...)
	}
}

// withdrawClaims takes back all that a ranking says of plans other than its own.
func (r *Ranking) withdrawClaims() {
	r.ProvenOptimal = false
	r.TargetUnreachable = false
	r.BestPossible = nil
	r.EstimatedBound = nil
	r.Obstacle = nil
	r.LeastBuildCost = nil
}
