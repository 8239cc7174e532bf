package table

import (
	"embed"
	"io/fs"
	"strings"
	"sync"
)

// The reader's rules are written in English. Each file of the vocabulary says which words of one language mean theirs.
//
//go:embed vocabulary/*.txt
var vocabularyFiles embed.FS

// vocabulary gives the rules' word for each word, or for two that are joined by a plus sign.
var vocabulary = sync.OnceValue(func() map[string]string {
	meanings := map[string]string{}
	files, _ := fs.Glob(vocabularyFiles, "vocabulary/*.txt") // the pattern is valid, and the files are embedded
	for _, name := range files {
		text, _ := vocabularyFiles.ReadFile(name)
		for line := range strings.Lines(string(text)) {
			meaning, words, isEntry := strings.Cut(line, " = ")
			if !isEntry || line[0] == '#' {
				continue
			}
			for word := range strings.FieldsSeq(words) {
				meanings[word] = meaning
			}
		}
	}
	return meanings
})

// translated returns some folded words as the rules know them, in the singular.
func translated(words []string) phrase {
	known := vocabulary()
	p := make(phrase, 0, len(words))
	for i := 0; i < len(words); i++ {
		if i+1 < len(words) && known[words[i]+"+"+words[i+1]] != "" {
			p = append(p, strings.Fields(known[words[i]+"+"+words[i+1]])...)
			i++
		} else if meaning := known[words[i]]; meaning != "" {
			p = append(p, strings.Fields(meaning)...)
		} else if parts := compound(words[i]); parts != nil {
			p = append(p, parts...)
		} else {
			p = append(p, singular(words[i]))
		}
	}
	return p
}

// compound returns the meanings of the two parts of a word such as "Frachtkosten", or nil. Only a second part that is
// listed after a hyphen may follow a first that is not known.
func compound(word string) phrase {
	const shortest = 3 // of a part
	known := vocabulary()
	for cut := shortest; cut < len(word)-shortest; cut++ {
		second := known[word[cut:]]
		if second == "" {
			continue
		}
		for _, first := range []string{word[:cut], strings.TrimSuffix(word[:cut], "s")} {
			switch meaning := known[first]; {
			case meaning == "week": // Wochenbedarf
				return phrase{"weekly", second}
			case meaning != "":
				return phrase{meaning, second}
			}
		}
		if known["-"+word[cut:]] != "" {
			return phrase{word[:cut], second}
		}
	}
	return nil
}
