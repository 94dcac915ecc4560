package study

import "cmp"

// ReadCauses reads a TOML file of [[cause]] tables, each with the keys "claims" and "why". It returns a map from
// the text of each claim to the cause of its failure. An empty path gives no causes.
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
		fields, badEntry := entry.table("claims", "why")
		if badEntry == nil && (!fields["claims"].given() || !fields["why"].given()) {
			badEntry = entry.errorf("needs both claims and why")
		}
		why, badText := fields["why"].text()
		err = cmp.Or(err, badEntry, badText)
		for _, claim := range fields["claims"].list() {
			says, badText := claim.text()
			causes[says] = why
			err = cmp.Or(err, badText)
		}
	}
	return causes, err
}
