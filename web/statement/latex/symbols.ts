/** The characters that LaTeX spells in other ways. */

export const LIGATURES: Record<string, string> = {
  "---": "—",
  "--": "–",
  "``": "“",
  "''": "”",
  "<<": "«",
  ">>": "»",
  "`": "‘",
  "~": "\u00a0",
};

export const SYMBOLS: Record<string, string> = {
  ...{ ldots: "…", dots: "…", textellipsis: "…", textendash: "–", textemdash: "—", textbullet: "•" },
  ...{ textbackslash: "\\", textasciicircum: "^", textasciitilde: "~", textunderscore: "_", textbar: "|" },
  ...{ textless: "<", textgreater: ">", textquotesingle: "'", textquotedbl: '"', textdollar: "$" },
  ...{ texttrademark: "™", textregistered: "®", copyright: "©", textcopyright: "©", textdegree: "°" },
  ...{ euro: "€", pounds: "£", S: "§", LaTeX: "LaTeX", TeX: "TeX", textvisiblespace: "␣", slash: "/" },
  ...{ aa: "å", AA: "Å", ae: "æ", AE: "Æ", o: "ø", O: "Ø", ss: "ß", l: "ł", L: "Ł", i: "i", oe: "œ" },
  ...{ quad: "\u2003", qquad: "\u2003\u2003", ",": "\u202f", ";": " ", ":": " ", hfill: " ", xspace: " " },
  ...{ "-": "\u00ad", "/": "", "!": "", "@": "" },
};

/** As combining marks. */
export const ACCENTS: Record<string, string> = {
  ...{ "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", u: "\u0306" },
  ...{ ".": "\u0307", '"': "\u0308", r: "\u030a", H: "\u030b", v: "\u030c", c: "\u0327", k: "\u0328" },
};
