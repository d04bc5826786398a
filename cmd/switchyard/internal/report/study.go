package report

// A Study is the outcome of switchyard compare for several graphs or densities.
type Study struct {
	Members []Member
}

// A Member is one graph of a study.
type Member struct {
	File    string
	Density *float64 // nil without --density
	*Comparison
}
