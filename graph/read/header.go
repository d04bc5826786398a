package read

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// How surely two names are those of node columns.
const (
	unknown = iota
	weak    // they could be two nodes' labels, as "a" and "b" or "gene1" and "gene2" could
	strong
)

// nodeColumns are pairs of names, as normal writes them, best first.
var nodeColumns = [][2]string{
	{"officialsymbolinteractora", "officialsymbolinteractorb"}, {"officialsymbola", "officialsymbolb"},
	{"idsinteractora", "idsinteractorb"}, {"interactora", "interactorb"}, {"preferrednamea", "preferrednameb"},
	{"source", "target"}, {"from", "to"}, {"fromnodeid", "tonodeid"}, {"src", "dst"}, {"src", "dest"}, {"src", "trg"},
	{"src", "tgt"}, {"source", "destination"}, {"source", "dest"}, {"source", "sink"}, {"origin", "destination"}, {"origin", "dest"},
	{"pre", "post"}, {"presynaptic", "postsynaptic"}, {"bait", "prey"}, {"sender", "receiver"}, {"sender", "recipient"},
	{"ego", "alter"}, {"regulator", "target"}, {"tf", "target"}, {"citing", "cited"}, {"follower", "followee"},
	{"plant", "pollinator"}, {"host", "parasite"}, {"predator", "prey"}, {"resource", "consumer"}, {"site", "species"},
	{"user", "item"}, {"von", "nach"}, {"quelle", "ziel"}, {"source", "cible"}, {"origen", "destino"},
}

// symmetricPairs have no natural direction, so they keep the file's order.
var symmetricPairs = []string{"plant", "host", "predator", "resource", "site", "user"}

// headerWords are words that name columns far more often than nodes.
var headerWords = strings.Fields(`id ids name names label node nodes vertex gene genes protein proteins species taxon
	source target from to start end head tail parent child user item actor movie film author paper person people group event
	site plot island sample host plant animal pollinator visitor drug disease compound metabolite reaction enzyme ligand receptor
	regulator mirna tf symbol partner friend neighbor neighbour interactor neuron country city airport company member
	exporter importer word term document row col column first second left right weight`)

var wordBreak = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+`)

// normal reduces a column's name to its lower-case letters and digits.
func normal(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// knownPair finds the two node columns by their names.
func knownPair(names []string) (columns [2]int, strength int) {
	const mostColumns = 200 // beyond that it is a matrix
	if len(names) > mostColumns {
		return columns, unknown
	}
	normals := make([]string, len(names))
	for i, name := range names {
		normals[i] = normal(name)
	}
	find := func(a, b string) bool {
		columns = [2]int{slices.Index(normals, a), slices.Index(normals, b)}
		return columns[0] >= 0 && columns[1] >= 0
	}
	for _, suffix := range []string{"", "id", "node", "nodeid", "name", "gene", "genesymbol", "label", "species"} {
		for _, pair := range nodeColumns {
			if find(pair[0]+suffix, pair[1]+suffix) || find(suffix+pair[0], suffix+pair[1]) {
				if slices.Contains(symmetricPairs, pair[0]) {
					slices.Sort(columns[:])
				}
				return columns, strong
			}
		}
	}
	for _, name := range normals {
		for _, ends := range []string{"12", "ab", "01", "ij", "uv", "xy"} {
			stem, ok := strings.CutSuffix(name, ends[:1])
			third := stem + string(ends[1]+1) // a, b, c are a matrix's columns, or nodes
			if ok && !isNumber(name) && !slices.Contains(normals, third) && find(name, stem+ends[1:]) {
				return columns, weak
			}
		}
	}
	return [2]int{}, unknown
}

func isHeaderWord(name string) bool {
	return slices.ContainsFunc(wordBreak.FindAllString(name, 8), func(word string) bool {
		return slices.Contains(headerWords, strings.ToLower(word))
	})
}

// What a table's first row is.
type verdict int

const (
	data verdict = iota
	header
	// unsure is a row that reads as an edge, unless the whole graph shows it to be odd.
	unsure
	// suspect is a row that reads as well either way.
	suspect
)

// judgeHeader judges the first row, given the columns that would hold the nodes.
func (t *table) judgeHeader(source, target int) verdict {
	first, rest := t.sample[0], t.sample[1:]
	a, b := first.field(source), first.field(target)
	_, strength := knownPair(first.fields)
	switch {
	case strength == strong:
		return header
	case first.field(0) == "" && filled(first.fields) > 1 && len(rest) > 0:
		return header // of a table with row names
	case len(rest) == 0 && len(first.fields) > 3 && !slices.ContainsFunc(first.fields, isNumber[string]):
		return suspect
	case len(rest) == 0 || isNumber(a) || isNumber(b):
		return data
	case t.namesNumbers(source, target):
		return header
	case a == b || t.resembles(a, source, target) || t.resembles(b, source, target):
		return data
	case strength == weak && (len(a) > 1 || t.allIn(isNumber[string], source, target)), isHeaderWord(a) && isHeaderWord(b):
		return header
	case t.allIn(isNumber[string], source, target) && len(rest) > 1:
		return header
	case strength == weak, isHeaderWord(a), isHeaderWord(b), len(rest) >= 10 && !hasDigit(a+b) && t.allIn(hasDigit, source, target):
		return suspect
	}
	return unsure
}

// namesNumbers reports whether the first row has a word above a further column of numbers.
func (t *table) namesNumbers(source, target int) bool {
	for i, name := range t.sample[0].fields {
		if _, isWeight := weightOf(name); i == source || i == target || isWeight {
			continue
		}
		numbers, words := 0, 0
		for _, r := range t.sample[1:] {
			if isNumber(r.field(i)) {
				numbers++
			} else if !missing(r.field(i)) {
				words++
			}
		}
		if numbers > 0 && words == 0 {
			return true
		}
	}
	return false
}

func (t *table) allIn(test func(string) bool, columns ...int) bool {
	return !t.anyIn(func(field string) bool { return !test(field) }, columns...)
}

// anyIn tests the given columns of the sample, below its first row.
func (t *table) anyIn(test func(string) bool, columns ...int) bool {
	for _, r := range t.sample[1:] {
		for _, column := range columns {
			if test(r.field(column)) {
				return true
			}
		}
	}
	return false
}

// resembles reports whether a name occurs as a label, or is one of a series
// with the labels, as "gene1" is with "gene7", "nodeA" with "nodeC", and "a" with "d".
func (t *table) resembles(name string, columns ...int) bool {
	stem := seriesStem(name)
	return t.anyIn(func(label string) bool {
		return label == name || (stem != name && !isNumber(label) && stem != label && seriesStem(label) == stem)
	}, columns...)
}

func seriesStem(label string) string {
	if stem := strings.TrimRight(label, "0123456789"); stem != label {
		return stem
	}
	runes := []rune(label)
	if n := len(runes); n == 1 || (n > 1 && (unicode.IsUpper(runes[n-1]) && !unicode.IsUpper(runes[n-2]) || !unicode.IsLetter(runes[n-2]))) {
		return string(runes[:n-1])
	}
	return label
}

func hasDigit(label string) bool { return strings.ContainsAny(label, "0123456789") }

// shape returns a label's pattern of digits and capitals, or "" for an ordinary word.
func shape(label string) string {
	if !hasDigit(label) {
		return ""
	}
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsDigit(r):
			return '9'
		case unicode.IsUpper(r):
			return 'A'
		case unicode.IsLower(r):
			return 'a'
		}
		return r
	}, label)
}

// captionHeader returns the column names in the comment above the first row, as BioGRID and STRING write them.
func (t *table) captionHeader() []string {
	s := newScanner(t.caption, t.sample[0].before.delimiter)
	if s.comments = ""; !s.next() || len(s.fields) != t.width || t.hasStrongHeader() {
		return nil
	}
	names := texts(s.fields)
	named := slices.ContainsFunc(t.Columns, func(c string) bool { return !isNumber(c) && columnIndex(names, c) >= 0 })
	// Prose such as "edges from A to B" has the words too, but not side by side.
	pair, strength := knownPair(names)
	if named || (strength != unknown && (s.delimiter != blanks || pair == [2]int{0, 1})) {
		return names
	}
	return nil
}

// columnIndex finds a column by name, or else by number from 1. It returns -1 if there is none.
func columnIndex(names []string, column string) int {
	if n, err := strconv.Atoi(column); err == nil {
		return max(n-1, -1)
	}
	if i := slices.Index(names, column); i >= 0 {
		return i
	}
	return slices.IndexFunc(names, func(name string) bool { return normal(name) != "" && normal(name) == normal(column) })
}
