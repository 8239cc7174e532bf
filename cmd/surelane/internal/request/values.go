package request

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/surelane/surelane/scenario"
)

// decimal reads plain digits with an optional point and exponent. strconv alone also takes NaN, Inf
// and hexadecimal.
func decimal(text string) (float64, bool) {
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil && v >= 0 && strings.Trim(text, "0123456789.eE+-") == ""
}

// parseShare reads "0.95" or "95%".
func parseShare(text string) (float64, error) {
	digits, percent := strings.CutSuffix(text, "%")
	digits = strings.TrimSpace(digits)
	if percent {
		digits += "e-2" // dividing by 100 would turn 99.9% into 0.9990000000000001
	}
	v, ok := decimal(digits)
	if !ok || v > 1 {
		return 0, errors.New("give a number from 0 to 1 or a percentage, such as 0.95 or 95%")
	}
	return v, nil
}

func parsePositiveShare(text string) (float64, error) {
	v, err := parseShare(text)
	if err == nil && v == 0 {
		return 0, errors.New("give a number above 0, or leave the flag out")
	}
	return v, err
}

// parseCount reads a whole number above 0, in decimal whatever it starts with.
func parseCount(text string) (int, error) {
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil || n < 1 {
		return 0, errors.New("give a whole number from 1 up, such as 10")
	}
	return int(n), nil
}

func parseSeed(text string) (uint64, error) {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil || n == 0 {
		return 0, errors.New("give a whole number from 1 up, such as 42")
	}
	return n, nil
}

// parseSizes reads "2", "1..3", "..3" or "2..". A most of zero is no limit.
func parseSizes(text string) ([2]int, error) {
	low, high, isRange := strings.Cut(text, "..")
	if !isRange {
		high = low
	}
	var sizes [2]int
	var lowErr, highErr error
	if low != "" && low != "0" {
		sizes[0], lowErr = parseCount(low)
	}
	if high != "" {
		sizes[1], highErr = parseCount(high)
	}
	if lowErr != nil || highErr != nil || sizes == [2]int{} || high != "" && sizes[0] > sizes[1] {
		return sizes, errors.New("give a number of routes from 1 up or a rising range, such as 2 or 1..3")
	}
	return sizes, nil
}

// parseMoney reads "1500", "1,500", "500k" or "$1.2M". A currency's sign or code changes nothing.
func parseMoney(text string) (scenario.Amount, error) {
	const currency = `(?:(?:US|[CAR])?\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD)`
	text = regexp.MustCompile(`(?i)^`+currency+` ?| ?`+currency+`$`).ReplaceAllString(text, "")
	digits, factor := strings.ToLower(text), int64(1)
	for suffix, worth := range map[string]int64{"k": 1e3, "m": 1e6, "b": 1e9, "bn": 1e9} {
		if rest, ok := strings.CutSuffix(strings.ToLower(text), suffix); ok {
			digits = strings.TrimSpace(rest)
			factor = worth
		}
	}
	// Before a suffix, "1,500" may as well be one and a half.
	if factor == 1 && regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`).MatchString(digits) {
		digits = strings.ReplaceAll(digits, ",", "")
	}
	if factor == 1 && regexp.MustCompile(`^[1-9]\d{0,2}\.\d\d0$`).MatchString(digits) {
		return scenario.Amount{}, fmt.Errorf("the point may mark thousands or decimals; write %s or %s",
			strings.ReplaceAll(digits, ".", ""), strings.TrimSuffix(strings.TrimRight(digits, "0"), "."))
	}
	a, err := scenario.ParseAmount(digits)
	if err != nil {
		return a, errors.New("give an amount such as 1500, 500k or 1.2M")
	}
	return a.Mul(scenario.Whole(factor)), nil
}

func parseSize(text string) (scenario.Amount, error) {
	a, err := scenario.ParseAmount(text)
	if err != nil || a.IsZero() || a.IsUnlimited() {
		return a, errors.New("give a number above 0, such as 26")
	}
	return a, nil
}

// parseBytes reads "500MB" or "2GB". Its units are powers of 1024, as memory's are.
func parseBytes(text string) (int64, error) {
	digits := strings.TrimRight(strings.ToLower(text), "kmgtib")
	unit := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(text)[len(digits):], "b"), "i")
	v, ok := decimal(strings.TrimSpace(digits))
	v *= map[string]float64{"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40}[unit]
	if !ok || v < 1<<20 || v > 1<<50 {
		return 0, errors.New("give a size of 1MB or more with its unit, such as 500MB or 2GB")
	}
	return int64(v), nil
}

// parseDuration reads "20s" or "5m", and takes a bare number for seconds.
func parseDuration(text string) (time.Duration, error) {
	if seconds, ok := decimal(text); ok && seconds < math.MaxInt32 {
		text = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, errors.New("give a time above 0, such as 20s, 5m or 1h")
	}
	return d, nil
}

// parsePremium reads a share that may be above 1, such as 30% or 0.3.
func parsePremium(text string) (scenario.Amount, error) {
	const implausible = 5 // times the contract rate, for a number that was meant as a percentage
	digits, isPercent := strings.CutSuffix(strings.TrimPrefix(text, "+"), "%")
	premium, err := scenario.ParseAmount(strings.TrimSpace(digits))
	switch {
	case err != nil || premium.IsUnlimited():
		return premium, errors.New("give a share, such as 30% or 0.3")
	case isPercent:
		hundredth, _ := scenario.ParseAmount("0.01")
		return premium.Mul(hundredth), nil
	case premium.Float() >= implausible:
		return premium, fmt.Errorf("write %s%% if that is a percentage", digits)
	}
	return premium, nil
}
