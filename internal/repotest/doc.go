// Package repotest tests the repository itself: its import rules, its Go style and the manual's links.
package repotest
