package optimize_test

import (
	"context"
	"fmt"
	"log"

	"github.com/surelane/surelane/optimize"
	"github.com/surelane/surelane/scenario"
)

func ExampleRank() {
	s, err := scenario.Load("example:lcd", scenario.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ranking, err := optimize.Rank(context.Background(), s, optimize.Options{Target: 0.95, Top: 1})
	if err != nil {
		log.Fatal(err)
	}
	best, _ := ranking.Best()
	fmt.Printf("%v: %.6f, proven: %v\n", best.Add, best.Reliability, ranking.ProvenOptimal)
	// Output: [china-india egypt-france]: 0.950800, proven: true
}

func ExampleSweep() {
	s, _ := scenario.Load("example:lcd", scenario.Options{})
	levels, _ := scenario.ParseLevels("7,8")
	study, err := optimize.Sweep(context.Background(), s, levels, optimize.Options{MinAdd: 1, MaxAdd: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("least regret:", study.Comparison[0].Add)
	// Output: least regret: [china-india]
}
