// Prints what Go's own packages make of each file named on standard input, on one line: its
// statements and binary operations as Kind:start:end, or with the argument "tokens" the start:end
// of its tokens.
package main

import (
	"bufio"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"os"
	"reflect"
	"strings"
)

func main() {
	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	for paths := bufio.NewScanner(os.Stdin); paths.Scan(); fmt.Fprintln(out) {
		text, err := os.ReadFile(paths.Text())
		if err != nil {
			panic(err)
		}
		if os.Args[1] == "tokens" {
			tokens(out, text)
		} else {
			nodes(out, text)
		}
	}
}

func tokens(out *bufio.Writer, text []byte) {
	file := token.NewFileSet().AddFile("", 1, len(text))
	var lexer scanner.Scanner
	lexer.Init(file, text, nil, 0)
	for {
		position, kind, literal := lexer.Scan()
		if kind == token.EOF {
			return
		} else if literal == "" {
			literal = kind.String()
		}
		if literal != "\n" {
			fmt.Fprintf(out, "%d:%d ", position-1, int(position)-1+len(literal))
		}
	}
}

func nodes(out *bufio.Writer, text []byte) {
	file, err := parser.ParseFile(token.NewFileSet(), "", text, 0)
	if err != nil {
		fmt.Fprint(out, "error")
		return
	}
	// The braces of a switch or a select are a block only to go/ast.
	braces := map[ast.Node]bool{}
	ast.Inspect(file, func(node ast.Node) bool {
		switch it := node.(type) {
		case *ast.SwitchStmt:
			braces[it.Body] = true
		case *ast.TypeSwitchStmt:
			braces[it.Body] = true
		case *ast.SelectStmt:
			braces[it.Body] = true
		}
		// A label before a closing brace has an empty statement only to go/ast.
		if it, ok := node.(*ast.LabeledStmt); ok {
			if empty, ok := it.Stmt.(*ast.EmptyStmt); ok && empty.Implicit {
				fmt.Fprintf(out, "LabeledStmt:%d:%d ", it.Pos()-1, it.Colon)
				return false
			}
		}
		_, isStatement := node.(ast.Stmt)
		_, isBinary := node.(*ast.BinaryExpr)
		if (isStatement || isBinary) && !braces[node] {
			kind := strings.TrimPrefix(reflect.TypeOf(node).String(), "*ast.")
			fmt.Fprintf(out, "%s:%d:%d ", kind, node.Pos()-1, node.End()-1)
		}
		return true
	})
}
