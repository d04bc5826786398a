// Package draw makes the report's pictures as SVG: axes, heat maps, networks and glyphs.
//
// A picture has no script, style sheet, id or reference, so the same text serves inside a page
// and as a file. Labels are escaped text. Pictures are about as wide as a phone, and a page tiles them.
package draw

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

// The colours stay apart with colour blindness.
const (
	Blue     = "#0072b2"
	PaleBlue = "#a6cee8"
	Orange   = "#d55e00"
	Ink      = "#222"
	Grey     = "#777"
	Faint    = "#e4e7ea"
)

// Width is that of every picture but a glyph.
const Width = 350

// An Anchor says which part of a label is at its position.
type Anchor string

// The anchors.
const (
	Start  Anchor = "start"
	Middle Anchor = "middle"
	End    Anchor = "end"
)

// A Canvas gathers the elements of a picture.
type Canvas struct {
	height float64
	body   strings.Builder
}

// New returns an empty picture.
func New(height float64) *Canvas { return &Canvas{height: height} }

// SVG returns the picture as a document with a title.
func (c *Canvas) SVG(title string) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%s" viewBox="0 0 %[1]d %[2]s" role="img" `+
		`font-family="Helvetica,Arial,sans-serif" font-size="11" fill="%s"><title>%s</title><rect width="100%%" height="100%%" fill="#fff"/>%s</svg>`,
		Width, tenths(c.height), Ink, escape(title), c.body.String())
}

func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder takes anything
	return escaped.String()
}

func tenths(x float64) string { return strconv.FormatFloat(math.Round(x*10)/10+0, 'f', -1, 64) }

// widths does not depend on the locale, as the package's default does.
var widths = runewidth.Condition{StrictEmojiNeutral: true}

// columnsOf counts a wide letter twice.
func columnsOf(text string) int { return widths.StringWidth(text) }

// Clip shortens text to so many columns. It cuts the middle, since file names often differ only at one end.
func Clip(text string, columns int) string {
	if runes := []rune(text); len(runes) > 4*columns { // some take no room
		text = string(runes[:2*columns]) + "…" + string(runes[len(runes)-2*columns:])
	}
	if columnsOf(text) <= columns {
		return text
	}
	return widths.Truncate(text, (columns-1)/2, "") + "…" + widths.TruncateLeft(text, columnsOf(text)-columns/2, "")
}

// Margin returns the room that labels take, if clipped to so many columns.
func Margin(labels []string, columns int) (room float64) {
	for _, label := range labels {
		var width float64
		for _, r := range Clip(label, columns) {
			width += advance(r)
		}
		room = max(room, width)
	}
	return room
}

// advance is a generous width for a letter, since the reader's font is not known.
func advance(r rune) float64 {
	switch {
	case strings.ContainsRune("ijlI .,:'", r):
		return 4
	case strings.ContainsRune("mwMW@%…→", r) || widths.RuneWidth(r) > 1:
		return 11
	case unicode.IsUpper(r) || unicode.IsSymbol(r):
		return 9
	}
	return 7
}

// Text writes a label whose letters are centred on y.
func (c *Canvas) Text(x, y float64, anchor Anchor, text string) {
	fmt.Fprintf(&c.body, `<text x="%s" y="%s" text-anchor="%s">%s</text>`, tenths(x), tenths(y+4), anchor, escape(text))
}

// upright writes a label that reads upwards.
func (c *Canvas) upright(x, y float64, anchor Anchor, text string) {
	fmt.Fprintf(&c.body, `<text transform="translate(%s %s)rotate(-90)" text-anchor="%s">%s</text>`, tenths(x+4), tenths(y), anchor, escape(text))
}

// A Path is any number of lines, dots or outlines that share a style.
type Path struct{ data []byte }

func (p *Path) add(command byte, x, y float64) *Path {
	if !math.IsNaN(x+y) && !math.IsInf(x+y, 0) {
		p.data = append(append(append(append(p.data, command), tenths(x)...), ' '), tenths(y)...)
	}
	return p
}

// Move starts a line.
func (p *Path) Move(x, y float64) *Path { return p.add('M', x, y) }

// To goes on with a line, or starts the first.
func (p *Path) To(x, y float64) *Path {
	if len(p.data) == 0 {
		return p.Move(x, y)
	}
	return p.add('L', x, y)
}

// Dot adds a point, which Stroke draws as a disc.
func (p *Path) Dot(x, y float64) *Path {
	if before := len(p.data); len(p.Move(x, y).data) > before {
		p.data = append(p.data, "h0"...)
	}
	return p
}

// Box adds a rectangle.
func (p *Path) Box(x0, y0, x1, y1 float64) *Path {
	return p.Move(x0, y0).To(x1, y0).To(x1, y1).To(x0, y1)
}

// Line returns a path of one segment.
func Line(x0, y0, x1, y1 float64) *Path { return new(Path).Move(x0, y0).To(x1, y1) }

func (c *Canvas) path(p *Path, attributes string) {
	if len(p.data) > 0 {
		fmt.Fprintf(&c.body, `<path d="%s" %s/>`, p.data, attributes)
	}
}

func stroke(colour string, width float64) string {
	return fmt.Sprintf(`fill="none" stroke="%s" stroke-width="%s" stroke-linejoin="round"`, colour, tenths(width))
}

// Stroke draws a path with round ends.
func (c *Canvas) Stroke(p *Path, colour string, width float64) {
	c.path(p, stroke(colour, width)+` stroke-linecap="round"`)
}

// Dash draws a path as a broken line.
func (c *Canvas) Dash(p *Path, colour string, width float64) {
	c.path(p, stroke(colour, width)+` stroke-dasharray="3 2"`)
}

// Fill paints the inside of a path.
func (c *Canvas) Fill(p *Path, colour string, opacity float64) {
	c.path(p, fmt.Sprintf(`fill="%s" fill-opacity="%g"`, colour, opacity))
}
