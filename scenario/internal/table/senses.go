package table

import (
	"slices"

	"github.com/surelane/surelane/internal/schema"
)

// A sense recognises a column by the words of its header, whatever their order and whatever unit or
// period stands beside them. The values must then bear it out: see bearsOut.
type sense struct {
	key string
	// rank is that of a header that fits. A sense of rank synonym also overrules the usual names,
	// which take no notice of brackets: "Cost ($/pallet)" is no build cost.
	rank rank
	fits func(p phrase) bool
}

func isMoney(p phrase) bool {
	return (p.has(moneyWords) || p.currency() != "") && !p.has(shareWords+" "+incomeWords)
}

// isQuantity reports whether p could count goods: it is no money, share, spread or time.
func isQuantity(p phrase) bool {
	return p.currency() == "" &&
		!p.has("cost price fee date "+shareWords+" "+spreadWords+" revenue margin value "+pastWords+
			" used utilisation utilization util spare free remaining unused additional extra added min minimum")
}

func isCounted(p phrase) bool { return p.unit() != "" || p.has(volumeWords) }

func isPerVehicle(p phrase) bool {
	return p.isPer(vehicleWords) || p.has("payload") ||
		p.period() == "" && len(p) > 1 && p[:1].has(vehicleWords) && p[1:2].has("capacity cap size")
}

func isCapacity(p phrase) bool {
	return isQuantity(p) && !p.has("storage "+stockWords) &&
		(p.has(capacityWords) || p.has(ceilingWords) && (isCounted(p) || p.period() != ""))
}

// isBareVolume reports whether p says how much, but not of what: "Pallets per week".
func isBareVolume(p phrase) bool {
	return (isCounted(p) || p.has("tonnage")) && p.flowPeriod() != "" && isUsualQuantity(p) &&
		!p.has("current actual co2 emission fuel return returned damaged waste "+stockWords) ||
		isCounted(p) &&
			p.only(unitWords+" "+volumeWords+" "+spanWords+" "+periodWords+" "+averageWords+" total 000 k thousand")
}

func isChance(p phrase) bool {
	countsGoods := p.unit() != "" && p.period() != "" && !p.has(shareWords) // "Cases a week available"
	return p.currency() == "" && !countsGoods &&
		!p.has("cost price fee date length duration target goal "+capacityWords)
}

func saysFailure(p phrase) bool {
	return isChance(p) && p.has(failureWords) != (p.has(negatedWords) && p.has(successWords+" "+failureWords))
}

func saysSuccess(p phrase) bool {
	return isChance(p) && (p.has(successWords) && !p.has(negatedWords) || p.has(failureWords) && p.has(negatedWords))
}

// isEnd also takes the headers that transport and power models give to one end.
func isEnd(own, other, modelled string) func(phrase) bool {
	return func(p phrase) bool {
		return p.has(own) && !p.has(other) && p.only(own+" "+endWords) || len(p) > 0 && p.spans(0, modelled) == len(p)
	}
}

// costSenses come before those of quantities, so that "Cost per pallet" counts no pallets.
var costSenses = []sense{
	{"build_cost", worded, func(p phrase) bool { return isMoney(p) && p.has("capex investment") && p.period() == "" }},
	{"fixed_cost", worded, func(p phrase) bool { return isMoney(p) && p.perArea() != "" && !p.has(oneOffWords) }},
	{"unit_cost", worded, func(p phrase) bool {
		return isMoney(p) && p.perLength() != "" && p.period() == "" && !p.has(oneOffWords+" fixed toll")
	}},
	{"build_cost", worded, func(p phrase) bool {
		return isMoney(p) && p.has(oneOffWords) && p.period() == "" &&
			!p.isPer(unitWords+" "+vehicleWords+" "+lengthWords)
	}},
	{"build_cost", worded, func(p phrase) bool { return p.has("oneoff onetime") && p.only("oneoff onetime") }},
	{"unit_cost", synonym, func(p phrase) bool {
		_, p = p.perCount()
		isPrice := isMoney(p) || p.has("candidate bid") && p.unit() == "" && !p.has(shareWords) // a quote
		return isPrice && p.isPer(unitWords+" "+vehicleWords) && !p.isPer(lengthWords) &&
			!p.has(oneOffWords+" "+shortageWords+" fixed holding storage") &&
			p.period() == ""
	}},
	{"unit_cost", worded, func(p phrase) bool {
		return isMoney(p) && !p.has("per") && p.period() == "" &&
			(p.has("variable marginal handling unit") || p.has("freightrate tariff"))
	}},
	{"fixed_cost", synonym, func(p phrase) bool {
		return isMoney(p) && p.period() != "" && p.unit() == "" &&
			!p.has("freight transport rate total "+shortageWords+" "+stockWords)
	}},
	{"fixed_cost", worded, func(p phrase) bool {
		return isMoney(p) && p.has("fixed overhead rent lease opex running operating annualfee retainer") &&
			!p.isPer(unitWords+" "+vehicleWords+" "+lengthWords)
	}},
}

var chanceSenses = []sense{
	{"mttf", worded, func(p phrase) bool { return p.has("mttf") || p.has("meantime") && p.has("failure") }},
	{
		"outage_length",
		worded,
		func(p phrase) bool {
			return p.has(failureWords) && p.has("length duration") || p.has("mttr") ||
				p.has("meantime") && p.has("repair")
		},
	},
	{"failure", synonym, saysFailure},
	{"availability", worded, saysSuccess},
}

// rateSenses tell the costs that stand beside a lane's rate from that rate.
var rateSenses = []sense{
	{"surcharge", synonym, func(p phrase) bool {
		isAdded := p.has("surcharge") || p.has("fuel toll") && isMoney(p) || p.has("toll") && p.isPer(vehicleWords)
		return isAdded && p.period() == "" && !p.has("incl including included allin")
	}},
	{"spot_rate", synonym, func(p phrase) bool { return p.has("spot") && isMoney(p) && !p.has("premium") }},
}

var laneSenses = slices.Concat(endSenses, chanceSenses, rateSenses, costSenses, []sense{
	{
		"distance",
		worded,
		func(p phrase) bool {
			return p.has(lengthWords) && p.only(lengthWords+" "+laneWords+" road one way rt round trip return loaded")
		},
	},
	{"transit_time", worded, func(p phrase) bool {
		return p.has("transit leadtime travel journey sailingtime drivetime drivingtime duration") && isQuantity(p) &&
			!p.has(lengthWords+" max variability")
	}},
	{"reverse_capacity", synonym, func(p phrase) bool { return isCapacity(p) && p.has(reverseWords) }},
	{"lanes", worded, func(p phrase) bool {
		return p.has("lane") && len(p) > 1 && p.only("lane count ab") && !p[len(p)-1:].has("no number nr")
	}},
}, capacitySenses)

var recordSenses = slices.Concat([]sense{{"period", worded, isPeriod}}, endSenses, capacitySenses)

var capacitySenses = []sense{
	{"vehicles", worded, func(p phrase) bool {
		return p.has(vehicleWords+" frequency") && !p.isPer(vehicleWords) &&
			p.only(vehicleWords+" "+spanWords+" "+periodWords+" frequency count available scheduled")
	}},
	{"capacity", worded, func(p phrase) bool {
		return isCapacity(p) || isQuantity(p) && isPerVehicle(p) && (isCounted(p) || p.has("payload size")) ||
			p.has("snom pnom") && len(p) == 2
	}},
	{"capacity", vague, isBareVolume},
}

// endSenses recognise the columns that say which route a row is about.
var endSenses = []sense{
	{"from", worded, isEnd(fromWords, toWords, "anode nodea node1 fnode bus0")},
	{"to", worded, isEnd(toWords, fromWords, "bnode nodeb node2 tnode bus1")},
	{"id", worded, func(p phrase) bool {
		return p.has(laneWords) && p.has(labelWords+" no number") && p.only(laneWords+" "+labelWords)
	}},
	{"carrier", worded, func(p phrase) bool {
		return p.has(carrierWords) && p.only(carrierWords+" "+labelWords+" primary transport logistic freight service")
	}},
	{"mode", worded, func(p phrase) bool {
		return p.has("mode modality transporttype") &&
			p.only("mode modality type transport transportation shipping freight")
	}},
}

var levelSenses = []sense{
	{"sd", synonym, func(p phrase) bool {
		return p.has(spreadWords) && !p.has(shareWords) && !isMoney(p) && !p.has("leadtime transit")
	}},
	{"shortage_cost", worded, func(p phrase) bool {
		return p.has(shortageWords) && (p.has(moneyWords) || p.currency() != "") && !p.has(shareWords)
	}},
	{"demand", worded, func(p phrase) bool { return isUsualQuantity(p) && p.has("demand") }},
	{"demand", vague, func(p phrase) bool {
		return isUsualQuantity(p) && (p.has("requirement required need needed consumption offtake usage forecast") ||
			p.has("order sale delivery shipment") && (isCounted(p) || p.period() != "") && !p.isPer("order delivery shipment") && !p.has("size frequency count number no"))
	}},
}

func isProduct(p phrase) bool {
	return p.has(productWords) && p.only(productWords+" "+labelWords+" family group line category type class")
}

func isUsualQuantity(p phrase) bool {
	return isQuantity(p) && !p.has("peak max maximum high low variance variability variation")
}

var siteSenses = slices.Concat([]sense{
	{"latitude", worded, func(p phrase) bool { return p.has("latitude lat") }},
	{"longitude", worded, func(p phrase) bool {
		return p.has("longitude lon lng") || p.has("long") && p.only("long deg degree gp geo site")
	}},
	{"service_target", synonym, func(p phrase) bool {
		return p.has("target goal promised agreed") && p.has(successWords+" service") && !isMoney(p)
	}},
	{"served_from", worded, isServedFrom},
	{"commodity", worded, isProduct},
	{
		"area",
		worded,
		func(p phrase) bool { return p.has("m2 sqft") && !isMoney(p) && p.only("m2 sqft area floor size space") },
	},
	{"stock", worded, func(p phrase) bool {
		return p.has(spanWords) && p.per() == nil && p.unit() == "" && p.has(stockWords+" cover ofsupply") &&
			!p.has("out turn")
	}},
	{"cv", synonym, func(p phrase) bool {
		return p.has("cv cov coefficient") ||
			p.has(spreadWords+" variability variation volatility") && p.has(shareWords)
	}},
	{"volume", worded, func(p phrase) bool { return p.has("demand") && p.has(capacityWords+" supply") }},
}, levelSenses, chanceSenses, costSenses, []sense{
	{"stock", worded, func(p phrase) bool {
		return p.has(stockWords) && isQuantity(p) && !p.has(spanWords+" cover turn out "+capacityWords)
	}},
	{"supply", worded, func(p phrase) bool {
		return isQuantity(p) && p.has("supply output production harvest") && !p.has("current actual cover line")
	}},
	{"capacity", worded, isCapacity},
	{"volume", vague, func(p phrase) bool {
		return isBareVolume(p) || p.has(averageWords) && p.only(averageWords+" "+spanWords+" "+periodWords)
	}},
	{"kind", worded, func(p phrase) bool { return p.has("type kind role category function tier echelon class") }},
})

// understand returns the field that a header means: by its usual names, or else by its words.
func (s columnSet) understand(header string, p phrase) (field, rank) {
	f, r := s.match(header)
	if f.key == "on_time" && f.kind == schema.Chance && p != nil { // which settleLateness decides
		f, r = field{}, unrelated
	}
	if r == exact && header == f.key || p == nil {
		return f, r
	}
	for _, sense := range s.senses {
		if sense.rank > synonym && r != unrelated || !sense.fits(p) {
			continue
		}
		if sense.key == f.key || f.key == "error_rate" {
			break
		}
		f, _ = s.match(sense.key)
		return f, max(worded, sense.rank)
	}
	if f.key == "fixed_cost" && p.has(oneOffWords) {
		f, _ = s.match("build_cost")
		return f, worded
	}
	return f, r
}
