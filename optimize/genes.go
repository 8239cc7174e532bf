package optimize

// A chain becomes a gene if it gains synergy times what its legs gain apart. At most
// chainsPerCandidate are tried for each candidate.
const (
	synergy            = 1.5
	chainsPerCandidate = 4
)

// findGenes scores the candidates and their chains alone, once.
func (g *genetic) findGenes() bool {
	if g.layout != nil {
		return true
	}
	layout := newLayout(g.scenario, g.free)
	plans := []plan{g.forced}
	var genes []plan
	for _, c := range g.free {
		genes = append(genes, g.needs[c])
	}
	genes = append(genes, layout.chains(g.rules, chainsPerCandidate*len(g.free))...)
	for _, gene := range genes {
		plans = append(plans, union(g.forced, gene))
	}
	entries, ok := g.rate(plans)
	if !ok {
		return false
	}
	g.layout, g.genesOf, g.near = layout, make([][]int, len(g.candidates)), make([][]int, len(g.candidates))
	alone := make([]float64, len(g.candidates))
	for i, gene := range genes {
		gain, apart := value(&entries[i+1])-value(&entries[0]), 0.0
		if i < len(g.free) {
			alone[g.free[i]] = max(0, gain)
		}
		for _, c := range gene {
			apart += alone[c]
		}
		// Without any chance to begin with, nothing shows yet which chains will matter.
		if i < len(g.free) || gain > synergy*apart && fitter(entries[i+1], entries[0]) < 0 || entries[0].Reliability <= 0 && apart == 0 {
			for _, c := range gene {
				g.genesOf[c] = append(g.genesOf[c], len(g.genes))
			}
			g.genes, g.worth = append(g.genes, gene), append(g.worth, gain)
		}
	}
	return true
}
