// Package places finds the coordinates of sites from their names, with no network access.
//
// The towns are from GeoNames (geonames.org, CC BY 4.0), the ZIP codes from the US Census Bureau, and the ports from
// the UN/LOCODE list. extract.mjs makes the embedded file, which is unpacked on first use.
package places

import (
	"bufio"
	"bytes"
	"compress/gzip"
	_ "embed"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/surelane/surelane/internal/globe"
	"github.com/surelane/surelane/scenario/internal/names"
)

//go:embed places.txt.gz
var packed []byte

// A Place is a town, a ZIP code or a port.
type Place struct {
	globe.Point
	Name, State, Country string // the last two as codes; only the US has states
	thousands            int    // of inhabitants
}

func (p Place) String() string {
	return strings.Join(
		strings.FieldsFunc(p.Name+"|"+p.State+"|"+p.Country, func(r rune) bool { return r == '|' }),
		", ",
	)
}

type gazetteer struct {
	towns             map[string][]Place
	codes             map[string]Place
	states, countries map[string]string // their codes, by key
	largestTown       map[string]Place  // the largest town of each country
}

// localNames gives the gazetteer's name for others in common use.
const localNames = "munchen=munich muenchen=munich cologne=koln koeln=koln nuremberg=nurnberg nuernberg=nurnberg " +
	"duesseldorf=dusseldorf frankfurt=frankfurtammain wien=vienna praha=prague warszawa=warsaw roma=rome milano=milan " +
	"torino=turin napoli=naples genova=genoa firenze=florence venezia=venice lisboa=lisbon seville=sevilla " +
	"bruxelles=brussels brussel=brussels antwerp=antwerpen anvers=antwerpen ghent=gent denhaag=thehague geneva=geneve " +
	"genf=geneve kobenhavn=copenhagen gothenburg=goteborg bucuresti=bucharest beograd=belgrade athina=athens " +
	"moskva=moscow kiev=kyiv londres=london newyork=newyorkcity nyc=newyorkcity ciudaddemexico=mexicocity " +
	"cdmx=mexicocity queretaro=santiagodequeretaro leon=leondelosaldama bombay=mumbai madras=chennai calcutta=kolkata " +
	"bangalore=bengaluru peking=beijing saigon=hochiminhcity"

const otherCountryNames = "usa=US unitedstatesofamerica=US uk=GB england=GB scotland=GB wales=GB uae=AE holland=NL " +
	"korea=KR ivorycoast=CI congodrc=CD swaziland=SZ turkey=TR czechrepublic=CZ"

// key reduces a name to its letters and digits, without accents, and with "St." and the like written out.
func key(name string) string {
	words := strings.FieldsFunc(
		names.Fold(name),
		func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) },
	)
	if len(words) > 1 {
		if full := map[string]string{"st": "saint", "ft": "fort", "mt": "mount", "cd": "ciudad"}[words[0]]; full != "" {
			words[0] = full
		}
	}
	return strings.Join(words, "")
}

var atlas = sync.OnceValue(func() *gazetteer {
	g := &gazetteer{
		towns: map[string][]Place{}, codes: map[string]Place{}, largestTown: map[string]Place{},
		states: map[string]string{}, countries: map[string]string{},
	}
	text, _ := gzip.NewReader(bytes.NewReader(packed)) // a test reads the embedded file
	for lines := bufio.NewScanner(text); lines.Scan(); {
		g.add(strings.Split(lines.Text(), "\t"))
	}
	for pair := range strings.FieldsSeq(localNames) {
		local, known, _ := strings.Cut(pair, "=")
		g.towns[local] = append(g.towns[local], g.towns[known]...)
	}
	for pair := range strings.FieldsSeq(otherCountryNames) {
		name, code, _ := strings.Cut(pair, "=")
		g.countries[name] = code
	}
	return g
})

func (g *gazetteer) add(fields []string) {
	number := func(i int) int {
		n, _ := strconv.Atoi(fields[i])
		return n
	}
	point := func(i int) globe.Point {
		return globe.Point{Latitude: float64(number(i)) / 100, Longitude: float64(number(i+1)) / 100}
	}
	switch fields[0] {
	case "c":
		town := Place{point(4), fields[3], fields[2], fields[1], number(6)}
		g.towns[key(town.Name)] = append(g.towns[key(town.Name)], town)
		if town.thousands > g.largestTown[town.Country].thousands {
			g.largestTown[town.Country] = town
		}
	case "k":
		g.codes[fields[1]] = Place{Point: point(2), Name: fields[1]}
	case "s":
		g.states[key(fields[1])], g.states[key(fields[2])] = fields[2], fields[2]
	case "n":
		g.countries[key(fields[1])] = fields[2]
	}
}
