// Package names tidies the names that people type, and finds the one that a misspelling means.
package names

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// longest is the length in bytes beyond which names are not compared letter by letter.
const longest = 100

// Clean removes the differences between names that nobody can see: spaces at the ends, doubled and
// non-breaking spaces, invisible marks, and accents stored apart from their letters.
func Clean(name string) string {
	if isClean(name) {
		return name
	}
	name = strings.Map(func(r rune) rune {
		switch r {
		case '\u00ad', '\u200b', '\u200e', '\u200f', '\u202a', '\u202b', '\u202c', '\u2060', '\ufeff':
			return -1
		}
		return r
	}, name)
	return norm.NFC.String(strings.Join(strings.Fields(name), " "))
}

// isClean is the quick test for plain ASCII.
func isClean(name string) bool {
	last := byte(' ')
	for _, c := range []byte(name) {
		if c < ' ' || c >= utf8.RuneSelf || c == ' ' && last == ' ' {
			return false
		}
		last = c
	}
	return last != ' ' || name == ""
}

// Fold returns a name in lower case and without accents.
func Fold(name string) string {
	if isClean(name) {
		return strings.ToLower(name)
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		r = Narrow(r)
		if plain, ok := stroked(unicode.ToLower(r)); ok {
			return plain
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(name))
}

// Narrow returns the ASCII form of a full-width letter, digit or sign, as East Asian keyboards type them.
func Narrow(r rune) rune {
	if r >= '！' && r <= '～' {
		return r - '！' + '!'
	}
	return r
}

// stroked gives the plain form of the accented letters that Unicode does not take apart.
func stroked(r rune) (rune, bool) {
	switch r {
	case 'ø':
		return 'o', true
	case 'ł':
		return 'l', true
	case 'đ':
		return 'd', true
	case 'ı':
		return 'i', true
	}
	return r, false
}

// Nearest returns the first of the known names that is closest to name, or "" if none is close.
func Nearest(name string, known []string) string {
	if len(name) > longest {
		return ""
	}
	want := []rune(Fold(name))
	best, least := "", len(want)/3+2
	for _, k := range known {
		if len(k) > longest || k == name {
			continue
		}
		have := []rune(Fold(k))
		if max(len(have)-len(want), len(want)-len(have)) >= least {
			continue
		}
		if d := distance(want, have); d < least && d < max(len(want), len(have)) {
			best, least = k, d
		}
	}
	return best
}

// Hint returns advice in brackets for a name that is not known: the nearest one, or else fallback.
func Hint(name string, known []string, fallback string) string {
	if near := Nearest(name, known); near != "" {
		return fmt.Sprintf("(did you mean %q?)", near)
	}
	return "(" + fallback + ")"
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	var rows [3][longest + 1]int
	for j := range len(b) + 1 {
		rows[0][j] = j
	}
	for i := 1; i <= len(a); i++ {
		row, above, twoAbove := &rows[i%3], &rows[(i+2)%3], &rows[(i+1)%3]
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := above[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			row[j] = min(change, above[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], twoAbove[j-2]+1)
			}
		}
	}
	return rows[len(a)%3][len(b)]
}
