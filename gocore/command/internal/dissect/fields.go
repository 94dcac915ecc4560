// Package dissect shows headers field by field, in Wireshark and in a replay. It knows no
// header's format. It uses reflection on the structs that the protocols' own parsers fill.
package dissect

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"unicode"
	"unsafe"

	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Field is one value in a header. A list gives one for each entry.
type Field struct {
	// Name is in lower case, and starts with the names of the enclosing structs, as in vrr.trail.hops.
	Name string
	// Type is number, boolean or text.
	Type, Value string
}

// maxDepth ends the walk of a type that contains itself.
const maxDepth = 12

type walker struct {
	// declaring makes the walker visit each field that the types allow, whatever the values.
	declaring bool
	fields    []Field
}

func (w *walker) walk(prefix string, content any) []Field {
	w.visit(prefix, reflect.ValueOf(content), 0)
	return w.fields
}

func (w *walker) visit(name string, v reflect.Value, depth int) {
	if !v.IsValid() || depth > maxDepth || !w.declaring && v.IsZero() {
		return
	}
	v = accessible(v)
	if kind, text := leaf(v); kind != "" {
		w.fields = append(w.fields, Field{name, kind, text})
		return
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		if v.Kind() == reflect.Pointer && v.IsNil() {
			v = reflect.New(v.Type().Elem())
		}
		w.visit(name, v.Elem(), depth+1)
	case reflect.Struct:
		for i := range v.NumField() {
			inner := name
			if field := v.Type().Field(i); !field.Anonymous {
				inner += "." + snakeCase(field.Name)
			}
			w.visit(inner, v.Field(i), depth+1)
		}
	case reflect.Slice, reflect.Array:
		if w.declaring {
			w.visit(name, reflect.New(v.Type().Elem()).Elem(), depth+1)
			return
		}
		for i := range v.Len() {
			w.visit(name, v.Index(i), depth+1)
		}
	}
}

// accessible returns an addressable value whose methods may be called, also if it is an unexported field.
func accessible(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return reflect.NewAt(v.Type(), unsafe.Pointer(v.UnsafeAddr())).Elem()
	}
	copied := reflect.New(v.Type()).Elem()
	copied.Set(v)
	return copied
}

func leaf(v reflect.Value) (kind, text string) {
	switch content := v.Interface(); {
	case v.Kind() == reflect.Pointer, v.Kind() == reflect.Interface:
		return "", ""
	case v.Kind() == reflect.Struct && v.Type() != reflect.TypeFor[geom.Point]() && v.Type() != reflect.TypeFor[routing.Position]():
		return "", ""
	case v.Type().Implements(reflect.TypeFor[fmt.Stringer]()):
		return "text", printable(fmt.Sprint(content))
	case v.Kind() == reflect.String:
		return "text", printable(v.String())
	case v.Kind() == reflect.Bool:
		return "boolean", fmt.Sprint(content)
	case v.CanInt(), v.CanUint(), v.CanFloat():
		return "number", fmt.Sprint(content)
	}
	return "", ""
}

func printable(text string) string {
	quoted := strconv.Quote(text)
	return quoted[1 : len(quoted)-1]
}

func snakeCase(name string) string {
	var snake strings.Builder
	previous := 'X'
	for _, letter := range name {
		if unicode.IsUpper(letter) && !unicode.IsUpper(previous) {
			snake.WriteByte('_')
		}
		snake.WriteRune(unicode.ToLower(letter))
		previous = letter
	}
	return snake.String()
}
