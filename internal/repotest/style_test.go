package repotest

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

const repository = "../.."

// filesWith lists the repository's files that have an extension, except those that were built.
func filesWith(t *testing.T, extension string) (paths []string) {
	err := filepath.WalkDir(repository, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && (entry.Name() == "build" || entry.Name() == ".git" || strings.HasSuffix(path, "-results")) {
			return filepath.SkipDir
		}
		if filepath.Ext(path) == extension {
			paths = append(paths, path)
		}
		return nil
	})
	if err != nil || len(paths) == 0 {
		t.Fatalf("found %d %s files: %v", len(paths), extension, err)
	}
	return paths
}

// A reader takes an if or a switch for a test, and overlooks an assignment or a call inside it.
func TestAnInitialiserOnlyDeclaresVariables(t *testing.T) {
	files := token.NewFileSet()
	for _, path := range filesWith(t, ".go") {
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Error(err)
			continue
		}
		ast.Inspect(file, func(node ast.Node) bool {
			var initialiser ast.Stmt
			switch statement := node.(type) {
			case *ast.IfStmt:
				initialiser = statement.Init
			case *ast.SwitchStmt:
				initialiser = statement.Init
			}
			assignment, assigns := initialiser.(*ast.AssignStmt)
			if initialiser != nil && (!assigns || assignment.Tok != token.DEFINE) {
				t.Errorf("%v: give this initialiser a line of its own", files.Position(initialiser.Pos()))
			}
			return true
		})
	}
}
