package cgen

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// A part is the lines of a source file from one empty line to the next, outside any braces.
type part struct {
	text    string
	defines []string
}

var (
	// definition finds the names at file scope: macros, functions, tables, enums and their constants.
	definition = regexp.MustCompile(`(?m)^(?:#define (\w+)|[a-z}][\w *]*?(\w+)(?:\(|(?:\[.*\])+ IN_FLASH)|enum \{ (.*) \};|\} (\w+);|    ([A-Z]+),? //)`)
	// token finds comments, literals, includes and members, which are left alone, and all other words.
	token = regexp.MustCompile(`//.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|#include .*|(?:\.|->)?\w+`)
)

func split(source string) (parts []part) {
	text := ""
	for paragraph := range strings.SplitSeq(strings.TrimSpace(source), "\n\n") {
		text += paragraph + "\n\n"
		code := strings.Join(token.Split(text, -1), "")
		// A heading goes with what follows it.
		if strings.Count(code, "{") > strings.Count(code, "}") || strings.TrimSpace(code) == "" {
			continue
		}
		p := part{text: text}
		for _, m := range definition.FindAllStringSubmatch(text, -1) {
			p.defines = append(p.defines, strings.Split(strings.Join(m[1:], ""), ", ")...)
		}
		parts, text = append(parts, p), ""
	}
	return parts
}

// neededBy reports for each part whether the functions whose names match can reach it.
func neededBy(parts []part, roots string) []bool {
	root, used, needed := regexp.MustCompile(roots), map[string]bool{}, make([]bool, len(parts))
	// C defines a name before it is used, so one pass from the end finds them all.
	for i, p := range slices.Backward(parts) {
		needed[i] = len(p.defines) == 0 || slices.ContainsFunc(p.defines, func(name string) bool {
			return used[name] || root.MatchString(name)
		})
		if needed[i] {
			for _, word := range token.FindAllString(p.text, -1) {
				used[word] = true
			}
		}
	}
	return needed
}

// addGuards lets macros leave out what receives and the self-test, for the linkers that keep every function.
func (v *view) addGuards(source string) string {
	parts := split(source)
	sends := neededBy(parts, `^`+v.Name+`_(encode|packet_encode|writer_\w+)$`)
	works := neededBy(parts, `^`+v.Name+`_(encode|decode|packet_\w+|writer_\w+|reader_\w+)$`)
	guard := func(i int) string {
		switch {
		case i < 0 || i == len(parts) || sends[i]:
			return ""
		case works[i]:
			return "#ifndef " + v.NAME + "_SEND_ONLY\n"
		}
		return "#if !defined(" + v.NAME + "_SEND_ONLY) && !defined(" + v.NAME + "_NO_SELF_TEST)\n"
	}
	var out strings.Builder
	for i, p := range parts {
		if guard(i) != guard(i-1) {
			out.WriteString(guard(i))
		}
		out.WriteString(strings.TrimSuffix(p.text, "\n"))
		if guard(i) != "" && guard(i) != guard(i+1) {
			out.WriteString("#endif\n")
		}
		out.WriteString("\n")
	}
	return strings.TrimSuffix(out.String(), "\n")
}

// addPrefix gives every private name of the source the prefix of the public ones, so that none
// meets a macro of the firmware or a name of a file that is compiled together with it.
func (v *view) addPrefix(source, header string) string {
	public := token.FindAllString(header, -1)
	names := map[string]string{}
	for _, p := range split(source) {
		for _, name := range p.defines {
			if slices.Contains(public, name) && strings.HasPrefix(name, v.Name+"_") {
				continue
			}
			names[name] = v.Name + "_" + name
			if name == strings.ToUpper(name) {
				names[name] = v.NAME + "_" + name
			}
			if slices.Contains(public, names[name]) {
				names[name] += "_"
			}
		}
	}
	// The templates call these constants of the header by their short names.
	for _, name := range []string{"MESSAGE_LEN", "CODEWORD_LEN", "MAX_EDITS", "MAX_SUBSTITUTIONS"} {
		names[name] = v.NAME + "_" + name
	}
	return token.ReplaceAllStringFunc(source, func(word string) string { return cmp.Or(names[word], word) })
}
