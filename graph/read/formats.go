package read

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/switchyard-graphs/switchyard/graph"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/decode"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/edgelist"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/input"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/markup"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/matrix"
	"github.com/switchyard-graphs/switchyard/graph/read/internal/table"
)

type format struct {
	name string
	// recognise reports whether the content is surely of this format.
	recognise func(text []byte) bool
	// endings name files that are of this format unless their content says otherwise.
	endings []string
	tabular bool
	read    func(*input.File) (*graph.Graph, error)
}

// formats are tried in order. A file that is none of them is a table, and
// table.go then tells its layouts apart.
var formats = []format{
	{name: "xlsx", recognise: decode.IsZip, tabular: true, read: readWorkbook},
	{name: "graphml", recognise: startsLike(xmlProlog + `<(\w+:)?graphml[\s>]`), read: markup.GraphML},
	{name: "gexf", recognise: startsLike(xmlProlog + `<(\w+:)?gexf[\s>]`), read: markup.GEXF},
	{name: "mtx", recognise: startsLike(`(?i)\s*%+\s*MatrixMarket\s`), read: matrix.ReadMatrixMarket},
	{name: "pajek", recognise: startsLike(`(?i)(\s*[%#].*\n)*\s*\*(vertices|network)\b`), read: markup.Pajek},
	{name: "gml", recognise: startsLike(`(\s*#.*\n|\s*[A-Za-z]\w*\s+("[^"]*"|[-\d.]+))*\s*graph\s*\[`), endings: []string{".gml"}, read: markup.GML},
	{name: "metis", recognise: edgelist.IsMETIS, endings: []string{".metis"}, read: edgelist.ReadMETIS},
	{name: "sif", endings: []string{".sif"}, tabular: true, read: readTableAs(sifLayout)},
	{name: "adjlist", endings: []string{".adjlist"}, tabular: true, read: readTableAs(listsLayout)},
	{name: "matrix", tabular: true, read: readTableAs(matrixLayout)},
	{name: "edgelist", tabular: true, read: readTableAs(edgesLayout)},
}

const xmlProlog = `(?s)(\s*(<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>))*\s*`

// foreign are formats that would otherwise pass for a table of odd labels.
var foreign = []struct {
	what      string
	recognise func(text []byte) bool
}{
	{"a web page, perhaps saved in place of a download", startsLike(`(?i)\s*<(!doctype html|html)[\s>]`)},
	{"XML, but neither GraphML nor GEXF", startsLike(`\s*<\?xml\s`)},
	{"JSON", startsLike(`\s*(\{\s*"[^"]*"\s*:|\[\s*[\[{])`)},
	{"Graphviz DOT", startsLike(`(?s)(\s*(//[^\n]*|/\*.*?\*/))*\s*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{\s`)},
	{"UCINET DL", startsLike(`(?i)\s*dl[\s,]+n[rcm]?\s*=`)},
	{"DIMACS", startsLike(`(c\b.*\n|\s)*p\s+(edge|col|sp|max)\s+\d+\s+\d+`)},
	{"a Git LFS pointer, not the data", startsLike(`version https://git-lfs`)},
}

// Formats returns the values that Options.Format may have.
func Formats() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return names
}

func startsLike(pattern string) func([]byte) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\A(?:` + pattern + `)`) })
	return func(text []byte) bool { return compiled().Match(text[:min(len(text), 64<<10)]) }
}

func chooseFormat(in *input.File) (format, error) {
	if decode.IsZip(in.Text) && in.Format != "" && in.Format != "xlsx" {
		// The format then names the layout of the sheet.
		if i := slices.IndexFunc(formats, func(f format) bool { return f.name == in.Format && f.tabular }); i >= 0 {
			return formats[i], table.OpenSheet(in)
		}
		return format{}, fmt.Errorf("this is a workbook or a zip archive, not %s", in.Format)
	}
	if in.Sheet != "" && !decode.IsZip(in.Text) {
		return format{}, errors.New("--sheet is for workbooks, and this file is not one")
	}
	for _, f := range formats {
		if f.name == in.Format || (in.Format == "" && f.recognise != nil && (f.name != "metis" || in.Header == nil && in.Columns == nil) && f.recognise(in.Text)) {
			return f, nil
		}
	}
	if in.Format != "" {
		return format{}, fmt.Errorf("unknown input format %q: the formats are %s", in.Format, strings.Join(Formats(), ", "))
	}
	for _, f := range foreign {
		if f.recognise(in.Text) {
			return format{}, fmt.Errorf("this is %s, which Switchyard does not read: use an edge list, GraphML or GML", f.what)
		}
	}
	for _, f := range formats {
		if slices.Contains(f.endings, decode.Ending(in)) && in.Columns == nil {
			return f, nil
		}
	}
	if decode.Ending(in) == ".graph" && edgelist.RaggedNumbers(in.Text) {
		return format{name: "metis", read: edgelist.ReadMETIS}, nil // to say what is wrong with it
	}
	return format{name: "edgelist", tabular: true, read: readTableAs(anyLayout)}, nil
}
