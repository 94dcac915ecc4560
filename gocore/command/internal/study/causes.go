package study

import "cmp"

// ReadCauses reads a TOML file of [[cause]] tables, each with claims and why. It returns why by what
// each claim says. With no path there are none.
func ReadCauses(path string) (map[string]string, error) {
	if path == "" {
		return nil, nil
	}
	document, err := readDocument(path)
	if err != nil {
		return nil, err
	}
	top, err := document.table("cause")
	causes := map[string]string{}
	for _, entry := range top["cause"].list() {
		fields, unknown := entry.table("claims", "why")
		if unknown == nil && (!fields["claims"].given() || !fields["why"].given()) {
			unknown = entry.fault("needs both claims and why")
		}
		why, noText := fields["why"].text()
		err = cmp.Or(err, unknown, noText)
		for _, claim := range fields["claims"].list() {
			says, noText := claim.text()
			causes[says], err = why, cmp.Or(err, noText)
		}
	}
	return causes, err
}
