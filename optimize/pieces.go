package optimize

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"sync"
	"time"

	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize/internal/rules"
	"github.com/surelane/surelane/scenario"
)

// A task is a piece of a search or a study.
type task struct {
	// Kind names one of the kinds. A task of any other is for package evaluate.
	Kind    string
	Options Options
	// At is the level to work at, or nil for the scenario as it is.
	At *level `json:",omitempty"`
	// Plans are those to start from, or to compare.
	Plans []rules.Plan `json:",omitempty"`
	// Bests has the best plan of each level that the task is about.
	Bests []levelBest `json:",omitempty"`
}

// An outcome is what comes of a task; which fields, its kind says.
type outcome struct {
	Ranking *Ranking `json:",omitempty"`
	// Plan is the ranking's best, or the one of least regret.
	Plan   rules.Plan `json:",omitempty"`
	Proven bool       `json:",omitempty"`
	// Results and Regrets have a figure for each plan that was compared.
	Results []evaluate.Result `json:",omitempty"`
	Regrets []evaluate.Figure `json:",omitempty"`
	// Better, if set, is the one of them that outranks the level's best. Plan is then that one.
	Better *Plan `json:",omitempty"`
	Spent  time.Duration
	// Stop is OutOfTime if the clock changed an outcome that has no ranking to say so.
	Stop Stop `json:"stop,omitempty"`
}

// The kinds of task.
const (
	wholeRanking = "ranking"    // with its breakdown
	bareRanking  = "plans"      // a level of a study, or a population
	steadyPlan   = "regret"     // the search for the plan of least regret
	planFigures  = "comparison" // some plans at one level
)

// Do does a piece that this package or package evaluate has given to an [evaluate.Pool], on so many
// cores and within the piece's memory.
func Do(ctx context.Context, s *scenario.Scenario, piece evaluate.Piece, workers int) ([]byte, error) {
	return do(ctx, s, piece, workers, nil)
}

func do(
	ctx context.Context,
	s *scenario.Scenario,
	piece evaluate.Piece,
	workers int,
	progress func(Progress),
) ([]byte, error) {
	var named struct{ Kind string }
	_ = json.Unmarshal(piece.Task, &named) // package evaluate says what is wrong with a task that has no kind
	run := map[string]func(task, context.Context, *scenario.Scenario) (outcome, error){
		wholeRanking: task.rank, bareRanking: task.rank, steadyPlan: task.leastRegret, planFigures: task.compare,
	}[named.Kind]
	if run == nil {
		return evaluate.Do(ctx, s, piece, workers)
	}
	var t task
	if err := json.Unmarshal(piece.Task, &t); err != nil {
		return nil, fmt.Errorf("a piece of work cannot be read: %w", err)
	}
	t.Options.Evaluate.Workers = workers
	t.Options.Evaluate.Memory = piece.Memory
	t.Options.Progress = progress
	at, err := t.At.of(s)
	if err == nil {
		t.Options, err = checked(at, t.Options)
	}
	if err == nil {
		err = t.checkPlans(s)
	}
	if err != nil {
		return nil, err
	}
	out, err := run(t, ctx, at)
	if err != nil {
		return nil, err
	}
	return json.Marshal(out)
}

// checkPlans refuses plans that are not of the scenario's candidates, in order.
func (t task) checkPlans(s *scenario.Scenario) error {
	plans := t.Plans
	for _, b := range t.Bests {
		plans = append(plans[:len(plans):len(plans)], b.Plan)
	}
	for _, p := range plans {
		for i, c := range p {
			if c < 0 || c >= len(s.Candidates) || i > 0 && c <= p[i-1] {
				return fmt.Errorf(
					"a piece of work has a plan that is not of the scenario's %d candidates",
					len(s.Candidates),
				)
			}
		}
	}
	return nil
}

// assumedMemory is what the pieces share where the options give no limit. Up to piecesAtOnce fit it.
const (
	assumedMemory = 2 << 30
	piecesAtOnce  = 8
)

// spread has some tasks done by the options' pool, or else by this machine's cores. An outcome is nil if
// the context was cancelled before anything came of it. The progress is that of a part of the whole call.
func spread(
	ctx context.Context,
	s *scenario.Scenario,
	tasks []task,
	opts Options,
	progress *reporter,
	part float64,
) ([]*outcome, error) {
	pieces := make([]evaluate.Piece, len(tasks))
	outcomes := make([]*outcome, len(tasks))
	for i, t := range tasks {
		t.Options.Evaluate.Workers = 0
		pieces[i].Task, _ = json.Marshal(t) // it holds nothing that JSON cannot, once the options have been checked
		pieces[i].Memory = max(1, cmp.Or(opts.Evaluate.Memory, assumedMemory)/int64(min(len(tasks), piecesAtOnce)))
	}
	tell := progress.ofPieces(len(tasks), part)
	var mutex sync.Mutex
	cores := evaluate.Cores{
		Workers: opts.Evaluate.Workers,
		Memory:  opts.Evaluate.Memory,
		Work: func(ctx context.Context, s *scenario.Scenario, i int, piece evaluate.Piece, workers int) ([]byte, error) {
			return do(ctx, s, piece, workers, func(p Progress) {
				mutex.Lock()
				defer mutex.Unlock()
				tell(i, p)
			})
		},
	}
	var unreadable error
	take := func(i int, text []byte) {
		mutex.Lock()
		defer mutex.Unlock()
		outcomes[i] = new(outcome)
		unreadable = cmp.Or(unreadable, json.Unmarshal(text, outcomes[i]))
		tell(i, Progress{Done: 1})
	}
	err := cmp.Or[evaluate.Pool](opts.Evaluate.Pool, &cores).Do(ctx, s, pieces, take)
	for i := 0; i < len(tasks) && err == nil; i++ {
		// Once the time is up a piece takes next to none, and still has a plan to show.
		if outcomes[i] == nil && (!interrupted(ctx) || len(tasks) == 1) {
			var text []byte
			if text, err = do(ctx, s, pieces[i], opts.Evaluate.Workers, nil); err == nil {
				take(i, text)
			}
		}
	}
	return outcomes, cmp.Or(err, unreadable)
}
