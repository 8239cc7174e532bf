package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"

	"github.com/mattn/go-runewidth"
	"github.com/schollz/progressbar/v3"

	"github.com/surelane/surelane/cmd/surelane/internal/request"
	"github.com/surelane/surelane/evaluate"
	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/results"
)

const (
	// patience is how long work goes on before a bar shows, so that quick answers do not flicker.
	patience = 400 * time.Millisecond
	barSteps = 1000
	barWidth = 14
	// barRoom is what the bar, its percentage and its clock take of a line.
	barRoom = barWidth + 20
)

// A progress draws a bar on standard error, if that is a terminal. A nil one draws nothing.
type progress struct {
	w     io.Writer
	width int
	start time.Time
	bar   *progressbar.ProgressBar
}

// newProgress returns a bar that follows the job's evaluation or search.
func (v *invocation) newProgress(job *request.Job) *progress {
	width, onTerminal := terminalWidth(v.err)
	if !onTerminal || v.flags.On("quiet") || os.Getenv("TERM") == "dumb" {
		return nil
	}
	if f, ok := v.err.(*os.File); ok && !enableANSI(f) {
		return nil
	}
	p := &progress{w: v.err, width: width, start: time.Now()}
	names := results.Names(job.Scenario)
	job.Options.Evaluate.Progress = func(e evaluate.Progress) { p.show(evaluationStatus(e), e.Done) }
	job.Options.Progress = func(o optimize.Progress) { p.show(searchStatus(o, names), o.Done) }
	return p
}

// evaluationStatus rounds the interval outward, so that it stays true.
func evaluationStatus(e evaluate.Progress) string {
	if e.Upper-e.Lower >= 1 || e.Upper == 0 {
		return string(e.Method)
	}
	return fmt.Sprintf("%s: between %.6f and %.6f", e.Method, math.Floor(e.Lower*1e6)/1e6, math.Ceil(e.Upper*1e6)/1e6)
}

func searchStatus(o optimize.Progress, names map[string]string) string {
	text := fmt.Sprintf("%d plans scored", o.Scored)
	if len(o.Best) == 0 {
		return text
	}
	words := make([]string, len(o.Best))
	for i, id := range o.Best {
		words[i] = names[id]
	}
	return fmt.Sprintf(
		"%s; best so far about %.4f: %s",
		text,
		math.Floor(o.Reliability*1e4)/1e4,
		strings.Join(words, ", "),
	)
}

// show moves the bar to a share of the work, with a line of text beside it.
func (p *progress) show(text string, done float64) {
	if p == nil || time.Since(p.start) < patience || p.width <= barRoom {
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(p.w), progressbar.OptionSetWidth(barWidth),
			progressbar.OptionUseANSICodes(true), progressbar.OptionShowDescriptionAtLineEnd(),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true))
	}
	p.bar.Describe(runewidth.Truncate(printable(text), p.width-barRoom, "…"))
	// A full bar would stop drawing. One that fails to draw harms nothing.
	_ = p.bar.Set(int(min(max(done, 0), 0.99) * barSteps))
}

// clear takes the bar off the screen, along with any ^C.
func (p *progress) clear() {
	if p != nil && p.bar != nil {
		fmt.Fprint(p.w, "\r\x1b[2K")
	}
}
