package report

import (
	"html/template"
	"io"
)

// WriteHTML writes the report as one file that needs no other.
func (s *Study) WriteHTML(w io.Writer) error {
	return template.Must(template.New("").Parse(`<!DOCTYPE html><meta charset="utf-8"><title>Graphs against their null models</title>
{{range .Members}}<h2>{{.File}} {{.Density}}</h2><table>{{range .Table}}<tr>{{range .}}<td>{{.}}{{end}}{{end}}</table>{{end}}`)).Execute(w, s)
}
