package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/surelane/surelane/cmd/surelane/internal/request"
)

// Every flag that takes a value takes it as text, for package request to read. The cli package's own
// numbers would read 010 as 8 and accept NaN.

// The groups of flags in a command's help.
const (
	questionGroup = "1. The question"
	outputGroup   = "2. Output"
	readingGroup  = "3. Reading the file"
	effortGroup   = "4. Method and effort"
)

// repeated gathers the values of a flag that may be given more than once.
type repeated []string

func (r *repeated) Set(value string) error {
	*r = append(*r, value)
	return nil
}

func (r *repeated) String() string { return strings.Join(*r, ",") }

func textFlag(group, name, usage string, aliases ...string) cli.Flag {
	return &cli.StringFlag{Category: group, Name: name, Usage: usage, Aliases: aliases}
}

func listFlag(group, name, usage string) cli.Flag {
	return &cli.GenericFlag{Category: group, Name: name, Usage: usage, Value: &repeated{}}
}

func switchFlag(group, name, usage string, aliases ...string) cli.Flag {
	return &cli.BoolFlag{Category: group, Name: name, Usage: usage, Aliases: aliases, DisableDefaultText: true}
}

// tableFlags are for any table that is read.
func tableFlags() []cli.Flag {
	return []cli.Flag{
		listFlag(readingGroup, "column", "name a column by `KEY=HEADER`, as in from=Ship-from or ignore=Notes"),
		textFlag(readingGroup, "decimal", "the decimal `MARK` of a table: point or comma"),
		textFlag(readingGroup, "encoding", "the `NAME` of a text file's encoding, such as windows-1250"),
		listFlag(readingGroup, "sheet", "the `NAME` of the sheet to read, or what one holds, as in Mills=sources"),
		textFlag(readingGroup, "mapping", "read as a `FILE` from validate --save-mapping says"),
	}
}

// scenarioFlags are for any scenario that is read, with the command's own account of --demand.
func scenarioFlags(demand string) []cli.Flag {
	return append(
		tableFlags(),
		textFlag(questionGroup, "source", "where flow starts: a `NODE`, or a list such as A=5,B"),
		textFlag(questionGroup, "sink", "where it must arrive: a `NODE`, or a list such as Paris=4,Lyon=3"),
		textFlag(questionGroup, "demand", demand),
		textFlag(
			questionGroup,
			"lead-time",
			"the longest `TIME` that a unit may be under way, as transit_time counts",
		),
		textFlag(questionGroup, "shortage-cost", "the `COST` of each unit that is not delivered"),
		textFlag(questionGroup, "late-cost", "the `COST` of each unit that is delivered late"),
		textFlag(questionGroup, "spot-premium", "add a spot market that costs this `SHARE` more, such as 30%"),
		textFlag(questionGroup, "period", "the `PERIOD` of capacities and demands: day, week, month or year"),
		textFlag(questionGroup, "working-periods", "the `NUMBER` of periods that a year has, such as 250 days"),
		textFlag(questionGroup, "years", "the `NUMBER` of years over which a plan must pay (default: 1)"),
		textFlag(questionGroup, "discount-rate", "the yearly `RATE` by which later costs count less, such as 8%"),
		textFlag(readingGroup, "vehicle-size", "split each route into vehicles of this `SIZE`, which fail one by one"),
		textFlag(readingGroup, "vehicle-load", "the `AMOUNT` in a load, to convert counts of loads and their rates"),
		listFlag(readingGroup, "unit", "give a column its unit by `HEADER=UNIT`, as in Rate=EUR/t/km"),
		listFlag(readingGroup, "value", "say what a status or kind means by `TEXT=MEANING`, as in Quoted=candidate"),
		textFlag(readingGroup, "products", "the `RULE` for rows by product: keep (default) or sum"),
		textFlag(readingGroup, "matrix", "the `KEY` of a from-to matrix: capacity (default) or unit_cost"),
		textFlag(readingGroup, "surcharge", "add this `SHARE` to the rates of the tables that list no surcharge"),
		switchFlag(readingGroup, "locate", "find the coordinates of nodes from their names, ZIP codes or port codes"),
		listFlag(readingGroup, "place", "say where a node is by `NODE=TOWN`, as in \"Depot=Toledo, OH\""),
		textFlag(questionGroup, "propose", "add candidates of this `KIND` that surelane suggests itself: lanes"),
		switchFlag(readingGroup, "strict", "stop at a doubt that changes the figures much, rather than warn"),
		textFlag(readingGroup, "candidates", "a second `FILE`, whose routes are the candidates"),
		textFlag(readingGroup, "history", "replay the carrier's records in a `FILE`, as fit reads them"),
		textFlag(
			readingGroup,
			"missing-records",
			"the `RULE` for a period of the history that lacks a route: zero or skip",
		),
		textFlag(readingGroup, "availability", "the `CHANCE` that a route is open, where the file gives none"),
		textFlag(readingGroup, "missing-capacity", "the `RULE` for routes without one: skip, unlimited or a number"),
		switchFlag(readingGroup, "normalize", "scale probabilities that do not sum to 1"),
		switchFlag(outputGroup, "quiet", "show no progress and no warnings", "q"),
	)
}

const (
	oneDemand   = "the `AMOUNT` to deliver, or a share of the file's, such as 120%"
	manyDemands = "`LEVELS` such as 7, 2..8, 100..500:50, 4,6,9 or 80%..120%:10%"
)

func effortFlags(usualTime string) []cli.Flag {
	return []cli.Flag{
		textFlag(questionGroup, "objective", "the `FIGURE` to judge by: reliability (default), fill or cost"),
		textFlag(questionGroup, "risk", "scale every chance of failure to a `PERCENTAGE` such as 200%"),
		textFlag(effortGroup, "method", "the `METHOD`: auto (default), diagram, boxes, sample, cuts or paths"),
		textFlag(effortGroup, "precision", "a `MARGIN` that is good enough, such as 0.001"),
		textFlag(effortGroup, "time-limit", "the most `TIME` to take, such as 20s or 5m (default: "+usualTime+")"),
		textFlag(effortGroup, "memory", "the most memory to use, as a `SIZE` such as 500MB (default: 2GB)"),
		textFlag(effortGroup, "seed", "the `NUMBER` that fixes samples and searches (default: 1)"),
		textFlag(effortGroup, "workers", "the `NUMBER` of cores to use (default: all)"),
	}
}

func changeFlags(with, without string) []cli.Flag {
	return []cli.Flag{listFlag(questionGroup, "with", with), listFlag(questionGroup, "without", without)}
}

func evaluationFlags(demand string) []cli.Flag {
	return slices.Concat(
		scenarioFlags(demand),
		effortFlags("10s"),
		answerFlags(),
		changeFlags(
			"add the candidates or sites with these `IDS`, such as a,b",
			"take away the routes or nodes with these `IDS`",
		),
	)
}

func searchFlags(demand, usualTime string) []cli.Flag {
	return slices.Concat(
		scenarioFlags(demand),
		effortFlags(usualTime),
		answerFlags(),
		changeFlags(
			"put the candidates or sites with these `IDS` in every plan",
			"leave out the candidates, routes or nodes with these `IDS`",
		),
		[]cli.Flag{
			textFlag(questionGroup, "add", "how many routes to add: a `NUMBER`, or a range such as 1..3"),
			textFlag(questionGroup, "budget", "the most that a plan may cost: an `AMOUNT` such as 500k"),
			textFlag(questionGroup, "target", "find the cheapest way to a `RELIABILITY` such as 0.95 or 95%"),
			textFlag(outputGroup, "top", "the `NUMBER` of plans to list (default: 10)"),
			textFlag(effortGroup, "search", "the `SEARCH`: auto (default), exhaustive or genetic"),
			textFlag(effortGroup, "population", "genetic search: the `NUMBER` of plans to breed from (default: 40)"),
			textFlag(effortGroup, "generations", "genetic search: the largest `NUMBER` to run"),
			textFlag(effortGroup, "crossover", "genetic search: the `SHARE` with two parents (default: 0.9)"),
			textFlag(effortGroup, "mutation", "genetic search: the `SHARE` changed at random (default: 0.5)"),
		},
	)
}

func clusterFlag(usage string) cli.Flag { return textFlag(effortGroup, "cluster", usage) }

func outputFlags(formats string) []cli.Flag {
	return []cli.Flag{
		textFlag(outputGroup, "format", "the `FORMAT`: "+formats),
		textFlag(outputGroup, "output", "write to a `FILE`, whose extension gives the format", "o"),
	}
}

func answerFlags() []cli.Flag {
	return append(outputFlags("table, json, csv, excel-csv, markdown, latex, xlsx or html"),
		clusterFlag("have the work done by the workers of the NATS server at a `URL`"),
		textFlag(outputGroup, "table", "write only the table of this `NAME`"),
		textFlag(outputGroup, "chart", "also draw the main chart in a `FILE`: .svg, .png, .dot or .geojson"))
}

// typed returns the flags that were given.
func typed(c *cli.Context) request.Flags {
	flags := request.Flags{}
	for _, f := range c.Command.Flags {
		name := f.Names()[0]
		if !c.IsSet(name) {
			continue
		}
		flags[name] = []string{c.String(name)}
		if values, ok := c.Generic(name).(*repeated); ok {
			flags[name] = *values
		}
	}
	return flags
}
