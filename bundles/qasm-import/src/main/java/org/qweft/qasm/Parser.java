package org.qweft.qasm;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Parses one statement at a time, so that a long file is never held as a tree. */
final class Parser {
  static final String TIMING = "Timing statements are ignored: the schedule sets all times.";
  private static final Set<String> MODIFIERS = Set.of("ctrl", "negctrl", "inv", "pow");
  private static final Set<String> ASSIGNMENTS =
      Set.of("=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "**=");

  private final Tokens tokens;
  private final TermParser terms;
  private final Dialect dialect;

  Parser(Lexer lexer, Dialect dialect) {
    this.tokens = new Tokens(lexer);
    this.terms = new TermParser(tokens, dialect);
    this.dialect = dialect;
    if (tokens.accept("OPENQASM")) {
      dialect.setVersion(tokens.expect(Token.Kind.NUMBER, "a version number"));
      tokens.expect(";");
    }
  }

  boolean hasNext() {
    return tokens.peek().kind() != Token.Kind.END;
  }

  Clause next() {
    tokens.descend();
    Clause clause = clause(tokens.peek());
    tokens.ascend(1);
    return clause;
  }

  private Clause clause(Token at) {
    if (at.kind() == Token.Kind.PRAGMA && at.text().startsWith("unitary")) {
      return UnitaryPragma.of(tokens.take(), terms.operand());
    }
    if (at.kind() == Token.Kind.PRAGMA && at.text().equals(Lexer.UNCONTROLLED)) {
      tokens.take();
      return new Clause.Uncontrolled(at, next());
    }
    if (at.kind() == Token.Kind.PRAGMA) {
      return new Clause.Ignored(tokens.take(), List.of(), "Pragmas and annotations are ignored.");
    }
    if (at.is("{")) {
      return new Clause.Block(at, body());
    }
    if (tokens.accept(";")) {
      return new Clause.Block(at, List.of());
    }
    String keyword = dialect.keyword(at);
    if (TermParser.TYPES.contains(keyword)) {
      return declaration("");
    }
    if (MODIFIERS.contains(keyword)) {
      return modifiedCall();
    }
    tokens.expect(Token.Kind.WORD, "a statement");
    return switch (keyword) {
      case "OPENQASM" -> throw at.error("the version line must come first, and only once");
      case "cal", "defcal", "defcalgrammar" ->
          throw at.error(keyword + " is pulse-level code, which has no cost on a logical machine");
      case "include" ->
          ended(new Clause.Include(tokens.expect(Token.Kind.STRING, "a file name in quotes")));
      case "qreg", "creg" -> ended(register(at));
      case "const", "input", "output" -> declaration(keyword);
      case "let" -> alias();
      case "gate", "opaque" -> gate(keyword.equals("opaque"));
      case "def", "extern" -> function(keyword.equals("extern"));
      case "measure" -> measure(at);
      case "reset" -> ended(new Clause.Reset(at, terms.operand()));
      case "barrier", "nop" -> new Clause.Ignored(at, tokens.list(";", terms::operand), "");
      case "delay" -> delay(at);
      case "box" -> box(at);
      case "if" ->
          new Clause.If(at, parenthesised(), body(), tokens.accept("else") ? body() : List.of());
      case "while" -> new Clause.While(at, parenthesised(), body());
      case "for" -> forLoop(at);
      case "switch" -> switchOn(at);
      case "break", "continue", "end" -> ended(new Clause.Jump(at, null));
      case "return" -> ended(new Clause.Jump(at, tokens.peek().is(";") ? null : terms.term()));
      default -> callOrAssignment(at);
    };
  }

  private Clause ended(Clause clause) {
    tokens.expect(";");
    return clause;
  }

  private Term parenthesised() {
    tokens.expect("(");
    Term term = terms.term();
    tokens.expect(")");
    return term;
  }

  private List<Clause> body() {
    if (!tokens.accept("{")) {
      return List.of(next());
    }
    List<Clause> body = new ArrayList<>();
    while (!tokens.accept("}")) {
      if (!hasNext()) {
        throw tokens.unexpected("'}'");
      }
      body.add(next());
    }
    return body;
  }

  private List<Clause> bracedBody() {
    if (!tokens.peek().is("{")) {
      throw tokens.unexpected("'{'");
    }
    return body();
  }

  private Clause.Declare register(Token at) {
    Token name = dialect.own(tokens.name());
    String type = at.is("qreg") ? "qubit" : "bit";
    return new Clause.Declare(
        name, "", new Term.TypeName(at, type, terms.width(), List.of(), false), null);
  }

  private Clause declaration(String qualifier) {
    Term.TypeName type = terms.type();
    Token name = tokens.name();
    // Early drafts of OpenQASM 3 put a register's size after its name.
    if (type.width() == null && tokens.peek().is("[") && !type.array()) {
      type = new Term.TypeName(type.at(), type.name(), terms.width(), List.of(), false);
    }
    return ended(
        new Clause.Declare(name, qualifier, type, tokens.accept("=") ? terms.term() : null));
  }

  private Clause alias() {
    Token name = tokens.name();
    tokens.expect("=");
    return ended(new Clause.Alias(name, terms.term()));
  }

  private Clause gate(boolean opaque) {
    Token name = dialect.own(tokens.name());
    List<Token> parameters = tokens.accept("(") ? tokens.list(")", tokens::name) : List.of();
    List<Token> qubits = tokens.listUntil(opaque ? ";" : "{", tokens::name);
    return opaque
        ? ended(new Clause.DefineGate(name, parameters, qubits, null))
        : new Clause.DefineGate(name, parameters, qubits, bracedBody());
  }

  private Clause function(boolean extern) {
    Token name = tokens.name();
    tokens.expect("(");
    List<Clause.Declare> parameters = tokens.list(")", this::parameter);
    Term.TypeName result = tokens.accept("->") ? terms.type() : null;
    return extern
        ? ended(new Clause.DefineFunction(name, parameters, result, null))
        : new Clause.DefineFunction(name, parameters, result, bracedBody());
  }

  private Clause.Declare parameter() {
    Token at = tokens.peek();
    if (at.is("qreg") || at.is("creg")) {
      return register(tokens.take());
    }
    String qualifier = at.is("readonly") || at.is("mutable") ? tokens.take().text() : "";
    Term.TypeName type = terms.type();
    return new Clause.Declare(
        tokens.peek().kind() == Token.Kind.WORD ? tokens.take() : at, qualifier, type, null);
  }

  private Clause measure(Token at) {
    Term measure = new Term.Measure(at, terms.operand());
    return ended(
        tokens.accept("->")
            ? new Clause.Assign(at, terms.operand(), "", measure)
            : new Clause.Evaluate(at, measure));
  }

  private Clause delay(Token at) {
    if (terms.width() == null) {
      parenthesised();
    }
    return new Clause.Ignored(at, tokens.list(";", terms::operand), TIMING);
  }

  private Clause box(Token at) {
    terms.width();
    return new Clause.Block(
        at, List.of(new Clause.Ignored(at, List.of(), TIMING), new Clause.Block(at, bracedBody())));
  }

  private Clause forLoop(Token at) {
    Term.TypeName type = TermParser.TYPES.contains(tokens.peek().text()) ? terms.type() : null;
    Token index = tokens.name();
    tokens.expect("in");
    if (!tokens.accept("[")) {
      return new Clause.For(at, type, index, terms.term(), body());
    }
    Term range = terms.index();
    tokens.expect("]");
    return new Clause.For(at, type, index, range, body());
  }

  private Clause switchOn(Token at) {
    Term value = parenthesised();
    tokens.expect("{");
    List<Clause.Case> cases = new ArrayList<>();
    while (tokens.accept("case")) {
      cases.add(new Clause.Case(tokens.listUntil("{", terms::term), bracedBody()));
    }
    List<Clause> otherwise = tokens.accept("default") ? bracedBody() : List.of();
    tokens.expect("}");
    return new Clause.Switch(at, value, cases, otherwise);
  }

  private Clause modifiedCall() {
    List<Clause.Modifier> modifiers = new ArrayList<>();
    while (MODIFIERS.contains(tokens.peek().text())) {
      tokens.descend();
      Token at = tokens.take();
      modifiers.add(
          new Clause.Modifier(at, at.is("pow") || tokens.peek().is("(") ? parenthesised() : null));
      tokens.expect("@");
    }
    tokens.ascend(modifiers.size());
    return call(tokens.name(), modifiers);
  }

  private Clause callOrAssignment(Token name) {
    if (!tokens.peek().is("[") && !ASSIGNMENTS.contains(tokens.peek().text())) {
      return call(name, List.of());
    }
    Term target = terms.indexed(new Term.Name(name));
    if (!ASSIGNMENTS.contains(tokens.peek().text())) {
      throw tokens.unexpected("'='");
    }
    String sign = tokens.take().text();
    return ended(
        new Clause.Assign(name, target, sign.substring(0, sign.length() - 1), terms.term()));
  }

  private Clause call(Token name, List<Clause.Modifier> modifiers) {
    List<Term> angles = tokens.accept("(") ? tokens.list(")", terms::angle) : List.of();
    return new Clause.GateCall(name, modifiers, angles, tokens.list(";", terms::operand));
  }
}
