package org.qweft.kickmix;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.qweft.api.Cancellation;
import org.qweft.api.InputException;
import org.qweft.api.Source;

/** Reads the text form of kickmix, versions 1 and 2. */
final class TextReader {
  private static final Pattern TOKEN = Pattern.compile("\"[^\"#]*\"|#.*|[^\\s#]+");
  private static final Pattern EXPONENT = Pattern.compile("[-+]?\\d+(\\.\\d+)?");
  private static final Map<String, Instruction.Kind> KINDS =
      Arrays.stream(Instruction.Kind.values()).collect(Collectors.toMap(Enum::name, kind -> kind));
  private static final Map<Character, Character> ESCAPES =
      Map.of('B', '\\', 'Q', '"', 'P', '#', 'n', '\n', 'r', '\r');
  private static final int MOST_ID = 500_000_000;

  private final Source source;
  private final Circuit circuit = new Circuit();
  private final Matcher tokens = TOKEN.matcher("");

  /** The word in hand, which is empty at the end of its line. */
  private String word = "";

  private int line;
  private int column;

  private TextReader(Source source) {
    this.source = source;
  }

  /** Whether the first line that is no comment begins as an instruction of kickmix does. */
  static boolean recognises(String text) {
    String[] words =
        text.lines()
            .map(own -> own.replaceFirst("#.*", "").strip())
            .filter(own -> !own.isEmpty())
            .findFirst()
            .orElse(";")
            .split("\\s+", -1);
    return Arrays.stream(words).noneMatch(own -> own.contains(";") && !own.startsWith("\""))
        && words[0].matches("[A-Z][A-Z0-9_]*")
        && (words.length == 1
            ? KINDS.containsKey(words[0]) || words[0].equals("DEBUG_PRINT")
            : words[1].matches("[qbr]\\d+|if") || words[0].equals("INFO_TAG"));
  }

  static Circuit read(Source source, int maxSteps) {
    TextReader reader = new TextReader(source);
    source
        .text()
        .lines()
        .forEachOrdered(
            text -> {
              Cancellation.check();
              reader.line(text);
              if (reader.circuit.instructions.size() > maxSteps) {
                throw reader.error(Circuit.tooLong(maxSteps));
              }
            });
    return reader.circuit;
  }

  private void line(String text) {
    line++;
    tokens.reset(text);
    advance();
    if (word.isEmpty() || word.equals("DEBUG_PRINT") || word.equals("INFO_TAG")) {
      return;
    } else if (word.equals("REGISTER")) {
      advance();
      Circuit.Group register = circuit.register(id('r', "a register, such as r0"));
      if (word.length() > 1 && word.startsWith("\"") && word.endsWith("\"")) {
        register.name = word.length() > 2 ? unescaped() : register.name;
        advance();
      }
    } else if (word.equals("APPEND_TO_REGISTER")) {
      advance();
      boolean isQubit = !word.startsWith("b");
      Circuit.Member member =
          new Circuit.Member(isQubit, id(isQubit ? 'q' : 'b', "a qubit or a bit"));
      circuit.register(id('r', "a register, such as r0")).members.add(member);
    } else {
      circuit.instructions.add(instruction());
    }
    if (!word.isEmpty()) {
      throw error("expected the end of the line, not '" + word + "'");
    }
  }

  private Instruction instruction() {
    Instruction.Kind kind = KINDS.get(word);
    if (kind == null) {
      throw error("unknown instruction " + word);
    }
    advance();
    List<Integer> qubits = new ArrayList<>();
    while (qubits.size() < Instruction.Kind.qubits(kind.code)) {
      int start = column;
      int qubit = id('q', "a qubit, such as q0");
      if (qubits.contains(qubit)) {
        throw new InputException(
            source.name(), line, start, kind + " is given the same qubit twice");
      }
      qubits.add(qubit);
    }
    int bit = (kind.code & Instruction.Kind.HAS_BIT) == 0 ? -1 : id('b', "a bit, such as b0");
    double halfTurns = kind == Instruction.Kind.Z_POW ? exponent() : 0;
    int condition = -1;
    if (word.equals("if") && kind != Instruction.Kind.POP_CONDITION) {
      advance();
      condition = id('b', "a bit, such as b0");
    } else if (kind == Instruction.Kind.PUSH_CONDITION) {
      throw unexpected("'if' and a bit");
    }
    return new Instruction(kind, List.copyOf(qubits), bit, condition, halfTurns, line);
  }

  private double exponent() {
    if (!EXPONENT.matcher(word).matches()) {
      throw unexpected("a decimal exponent, such as 0.25");
    }
    double value = new BigDecimal(word).remainder(BigDecimal.valueOf(2)).doubleValue();
    advance();
    return value;
  }

  private int id(char prefix, String wanted) {
    if (word.length() < 2
        || word.charAt(0) != prefix
        || !word.chars().skip(1).allMatch(digit -> digit >= '0' && digit <= '9')) {
      throw unexpected(wanted);
    } else if (Double.parseDouble(word.substring(1)) >= MOST_ID) {
      throw error("a number must be below " + MOST_ID);
    }
    int id = Integer.parseInt(word.substring(1));
    advance();
    return id;
  }

  private String unescaped() {
    StringBuilder name = new StringBuilder();
    for (int i = 1; i < word.length() - 1; i++) {
      Character letter =
          word.charAt(i) == '\\'
              ? ESCAPES.get(word.charAt(++i))
              : Character.valueOf(word.charAt(i));
      if (letter == null) {
        throw error("a backslash in a name must be followed by B, Q, P, n or r");
      }
      name.append(letter);
    }
    return name.toString();
  }

  private void advance() {
    boolean found = tokens.find();
    column = 1 + (found ? tokens.start() : tokens.regionEnd());
    word = found && !tokens.group().startsWith("#") ? tokens.group() : "";
  }

  private InputException unexpected(String wanted) {
    return error(
        "expected "
            + wanted
            + ", not "
            + (word.isEmpty() ? "the end of the line" : "'" + word + "'"));
  }

  private InputException error(String cause) {
    return new InputException(source.name(), line, column, cause);
  }
}
