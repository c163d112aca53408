package main

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/kong"
)

// parse reads a command line as people type it.
func parse(args []string) (*kong.Context, error) {
	parser := kong.Must(&commands{}, kong.Name("insdelgen"), kong.Description(description),
		kong.Vars{"version": version()}, kong.WithHyphenPrefixedParameters(true),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.KindMapper(reflect.Int, kong.MapperFunc(decodeNumber)),
		kong.KindMapper(reflect.Uint64, kong.MapperFunc(decodeNumber)))
	if len(args) == 0 || args[0] == "help" {
		args = append(args[min(len(args), 1):], "--help")
	}
	if err := checkHyphens(parser.Model, args); err != nil {
		return nil, err
	}
	command, err := parser.Parse(args)
	if err != nil && strings.HasPrefix(err.Error(), `expected "<`) {
		return nil, fmt.Errorf("missing argument: %s", strings.Trim(strings.TrimPrefix(err.Error(), "expected "), `"`))
	}
	return command, err
}

// checkHyphens refuses a long flag with one hyphen, which the parser would take for a
// short flag and its value.
func checkHyphens(app *kong.Application, args []string) error {
	takesValue := map[string]bool{}
	for _, node := range append(slices.Clone(app.Children), app.Node) {
		for _, f := range node.Flags {
			takesValue["--"+f.Name], takesValue["-"+string(f.Short)] = !f.IsBool(), !f.IsBool()
		}
	}
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		name, _, _ := strings.Cut(args[i], "=")
		if _, long := takesValue["-"+name]; long && len(name) > 2 {
			return fmt.Errorf("unknown flag %s; write -%s, with two hyphens", name, name)
		}
		if takesValue[args[i]] {
			i++
		}
	}
	return nil
}

var leadingZeros = regexp.MustCompile(`^([-+]?)0[0_]*(\d)`)

// decodeNumber reads an integer as Go does, except that a leading zero does not make it octal.
func decodeNumber(ctx *kong.DecodeContext, target reflect.Value) error {
	var text string
	if err := ctx.Scan.PopValueInto("number", &text); err != nil {
		return err
	}
	digits := leadingZeros.ReplaceAllString(text, "$1$2")
	if n, err := strconv.ParseInt(digits, 0, strconv.IntSize); err == nil && target.CanInt() {
		target.SetInt(n)
	} else if n, err := strconv.ParseUint(digits, 0, 64); err == nil && target.CanUint() {
		target.SetUint(n)
	} else {
		return fmt.Errorf("%q is not a whole number in range", text)
	}
	return nil
}
