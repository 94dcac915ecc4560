package latex

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// letterMacro defines a macro that takes a font encoding, a character, and a fallback for when the paper's fonts
// lack the character. Without the macro, pdfLaTeX would stop with an error, and other engines would drop the character.
const letterMacro = `% A letter that your fonts lack is shown by its number. Load a font or an encoding that has it.
\providecommand{\hopbridgeletter}[3]{\ifdefined\Umathcode\iffontchar\font` + "`" + `#2 #2\else#3\fi\else
  \ifcsname u8:\detokenize{#2}\endcsname\ifcsname T@#1\endcsname{\fontencoding{#1}\selectfont#2}\else#3\fi\else#3\fi\fi}
`

// specials are the characters that TeX would interpret, join into a ligature, or print wrongly in its default encoding.
// The dollar is set in math mode, because the text dollar needs a bitmap font, which publishers reject.
var specials = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `$\$$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\texttt{\char34}`, '`': "{}`{}", '\'': "'{}", '-': "-{}", ',': ",{}",
	'±': `$\pm$`, '−': `$-$`, '×': `$\times$`, '≤': `$\leq$`, '≥': `$\geq$`, 'µ': `$\mu$`, '†': `$^\dagger$`,
	'–': `\textendash{}`, '—': `\textemdash{}`, '…': `\dots{}`, 'ß': `\ss{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`,
}

// accents are the combining accents that every Latin font encoding has.
var accents = map[rune]string{
	0x300: "`", 0x301: "'", 0x302: "^", 0x303: "~", 0x304: "=", 0x306: "u", 0x307: ".", 0x308: `"`, 0x30a: "r", 0x30b: "H", 0x30c: "v", 0x327: "c",
}

// greek has the lower-case Greek letters in Unicode order. Math mode can always print them.
var greek = strings.Fields(`\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho
	\varsigma \sigma \tau \upsilon \varphi \chi \psi \omega`)

func escape(words string) string {
	var out strings.Builder
	letters := []rune(norm.NFC.String(words))
	for i, letter := range letters {
		// Only a pair of these makes a ligature.
		single := strings.ContainsRune("-,'", letter) && (i+1 == len(letters) || letters[i+1] != letter)
		sign, isSign := specials[letter]
		switch {
		case isSign && !single:
			out.WriteString(sign)
		case unicode.IsSpace(letter) || unicode.IsControl(letter):
			out.WriteByte(' ')
		case letter < unicode.MaxASCII:
			out.WriteRune(letter)
		default:
			out.WriteString(escapeNonASCII(letter))
		}
		// TeX reads no line of more than 200,000 bytes.
		if i%500 == 499 {
			out.WriteString("%\n{}")
		}
	}
	return out.String()
}

func escapeNonASCII(letter rune) string {
	if parts := []rune(norm.NFD.String(string(letter))); len(parts) == 2 && unicode.IsLetter(parts[0]) && parts[0] < unicode.MaxASCII && accents[parts[1]] != "" {
		return fmt.Sprintf(`\%s{%s}`, accents[parts[1]], strings.Replace(string(parts[0]), "i", `\i`, 1))
	}
	encoding, otherwise := "T1", fmt.Sprintf("[U+%04X]", letter)
	switch {
	case unicode.Is(unicode.Cyrillic, letter):
		encoding = "T2A"
	case unicode.Is(unicode.Greek, letter):
		encoding = "LGR"
		if letter >= 'α' && letter <= 'ω' {
			otherwise = "$" + greek[letter-'α'] + "$"
		}
	case !unicode.IsGraphic(letter) || letter == unicode.ReplacementChar:
		return "{}" + otherwise
	}
	return fmt.Sprintf(`\hopbridgeletter{%s}{%c}{%s}`, encoding, letter, otherwise)
}
