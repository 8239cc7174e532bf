package table

import "strings"

// The classes of words that the rules ask about. Their words are in vocabulary/en.txt.
var (
	sourceWords  = wordsOfClass("source")
	nodeWords    = wordsOfClass("node")
	sinkWords    = wordsOfClass("sink")
	siteWords    = wordsOfClass("site")
	laneWords    = wordsOfClass("lane")
	labelWords   = wordsOfClass("label")
	fromWords    = wordsOfClass("from")
	toWords      = wordsOfClass("to")
	vehicleWords = wordsOfClass("vehicle")
	lengthWords  = wordsOfClass("length")
	shareWords   = wordsOfClass("share")
	averageWords = wordsOfClass("average")
	// pastWords mark a figure that is not the one in force.
	pastWords    = wordsOfClass("past")
	successWords = wordsOfClass("success")
	failureWords = wordsOfClass("failure")
	// openWords speak of a whole route or site, and not of a share of its vehicles or orders.
	openWords     = wordsOfClass("open")
	negatedWords  = wordsOfClass("negated")
	moneyWords    = wordsOfClass("money")
	oneOffWords   = wordsOfClass("oneOff")
	shortageWords = wordsOfClass("shortage")
	incomeWords   = wordsOfClass("income")
	capacityWords = wordsOfClass("capacity")
	ceilingWords  = wordsOfClass("ceiling")
	volumeWords   = wordsOfClass("volume")
	stockWords    = wordsOfClass("stock")
	spreadWords   = wordsOfClass("spread")
	reverseWords  = wordsOfClass("reverse")
	carrierWords  = wordsOfClass("carrier")
	productWords  = wordsOfClass("product")
	proposalWords = wordsOfClass("proposal")
	// asideWords mark a sheet that is kept beside the figures in force.
	asideWords = wordsOfClass("aside")
	guideWords = wordsOfClass("guide")
	// partWords name one part of a network whose routes lie on several sheets.
	partWords    = wordsOfClass("part")
	lateWords    = wordsOfClass("late")
	settingWords = wordsOfClass("setting")
	riskWords    = wordsOfClass("risk")
	// triviaWords head numbers that no model uses.
	triviaWords = wordsOfClass("trivia")

	placeWords = sourceWords + " " + nodeWords + " " + sinkWords + " " + siteWords
	// endWords may stand beside the word for either end of a route.
	endWords = placeWords + " " + labelWords + " ship shipped collect deliver delivered served supplied move"
	// harmlessWords mark a number that is neither an amount of goods, nor a chance, nor a cost.
	harmlessWords = labelWords + " " + lengthWords + " " + triviaWords
)

var english, _ = vocabularyFiles.ReadFile("vocabulary/en.txt") // it is embedded

// wordsOfClass returns those of one class, parted by spaces.
func wordsOfClass(class string) string {
	var lines []string
	for _, rest := range strings.Split(string(english), "\n"+class+": ")[1:] {
		words, _, _ := strings.Cut(rest, "\n")
		lines = append(lines, strings.TrimSpace(words))
	}
	if lines == nil {
		panic("the vocabulary has no class " + class)
	}
	return strings.Join(lines, " ")
}
