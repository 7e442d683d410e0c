"""What people type, with the verdict that it deserves. `check` and the website's boxes must both give it."""

RIGHT, CLOSE, WRONG, UNREAD = "Right.", "Not yet, but close.", "Not yet. Read as", "This cannot be read"
FOUR_THIRDS = ["4/3", "1.333", "1,333", " 1,33333 ", "1 + 1/3", "2²/3", "13.33e-1", "1/(1 − 1/4)", "√(16/9)", "1⅓"]
FOUR_THIRDS += [r"$\frac{4}{3}$", r"\frac43", r"\sqrt[3]{64}/3", "pow(2, 2)/3", "4 × 3⁻¹", "2**2/3"]
FOUR_THIRDS += ["133.3%", "ratio = 4/3", "4/3 ≈ 1.3", "~1.333", "４/３", "e^(ln(4/3))", r"4 \cdot \left(1/3\right)"]
FOUR_THIRDS += ["1.3 ≈ 4/3", "133% ≈ 1 + 1/3"]
DISAGREEING = "The sides disagree"
SPELLINGS = {
    "budget-tight": {
        RIGHT: FOUR_THIRDS,
        CLOSE: ["1.33", "1.3", "1.334", "1,34"],
        WRONG: ["1333", "3/4", "1/0", "0/0", "-4/3", "-2^2/-4", "9^9^9^9", "sqrt(-1)", "(-8)^(1/3)", "pi"],
        UNREAD: ["1 1/3", "4/", "(4/3", "4/3)", "x", "<b>", "constructor", "1.3.3", "=", "1, 3", "😀", "(" * 9000],
        DISAGREEING: ["1 + 1/3 = 1.5", "1.333 = 5/4"],
    },
    "threshold": {
        RIGHT: ["4013.1", "4013,1", "4,013.1", "4.013,1", "4013.10", "4013.12", "4013 ≈ 40131/10"],
        DISAGREEING: ["4000 + 13.1 = 4014"],
        CLOSE: ["4012", "4015", "4,013", "4013.2"],
        WRONG: ["2006.5"],
    },
    "who-wins": {RIGHT: ["26", "26.0", "52/2"], CLOSE: ["26.01", "25.999"], WRONG: ["25", "27"]},
    "bpr-load": {RIGHT: ["26"], CLOSE: ["26.01", "25.99"]},
    "useful-shortcut": {RIGHT: ["0.6667", "0.6666", "⅔", "d = 2/3"], CLOSE: ["0.667", "0.67", "0.6668"]},
    "mu-cubic": {RIGHT: ["≈0.4725", "μ ≈ 0,4725", "3/4^(4/3)", "0.75/∛4"], CLOSE: ["0.47", "0.4726"]},
    "p-star-general": {RIGHT: ["20%", "20 %", "p* = 1/5", ".2"], WRONG: ["20", "0.2%"]},
    "scale-blind": {RIGHT: ["λ = 1+μ", "1 + mu", "µ+1", r"\lambda = 1 + \mu"], CLOSE: ["1.001+μ"], UNREAD: ["1+λ"]},
    "one-road": {
        RIGHT: ["2d√ℓ", "2 d sqrt(l)", "sqrt(4 d^2 ell)", "2dl^0.5", r"2d\sqrt{\ell}", "C(d, l) = 2*d*l**(1/2)"],
        WRONG: ["2 l sqrt(d)", "2"],
        UNREAD: ["2 d sqrt(x)"],
    },
    "sharp-left-end": {RIGHT: ["(1+λ²)/(2λ)", "(lam + 1/lam)/2", "0.5lambda + 0.5/lambda"], WRONG: ["(1+λ²)/2λ"]},
}
CASES = [(name, text, verdict) for name, by in SPELLINGS.items() for verdict, texts in by.items() for text in texts]
