package org.qweft.qasm;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** What sets OpenQASM 2 apart from 3 in one program. One parser reads both. */
final class Dialect {
  private static final Pattern OLD_WORDS =
      Pattern.compile("(?m)^\\s*(qreg|creg)\\s|qelib1|hqslib1");
  private static final Pattern NEW_WORDS =
      Pattern.compile("(?m)^\\s*(qubit|bit|int|uint|for|def|const)[\\s\\[]|stdgates");

  private final Set<String> ownNames = new HashSet<>();
  private boolean legacy;

  /** Guesses from the text; a version line overrules the guess. */
  static Dialect guess(String text) {
    Dialect dialect = new Dialect();
    String head = text.substring(0, Math.min(text.length(), 20_000));
    dialect.legacy = OLD_WORDS.matcher(head).find() && !NEW_WORDS.matcher(head).find();
    return dialect;
  }

  void setVersion(Token version) {
    if (!version.text().matches("[23](\\.\\d+)?")) {
      throw version.error("OpenQASM " + version.text() + " is not supported: use version 2 or 3");
    }
    legacy = version.text().startsWith("2");
  }

  /** Whether angles are all real, and ^ in an angle is a power, as in OpenQASM 2. */
  boolean legacy() {
    return legacy;
  }

  /** OpenQASM 2 programs may use the keywords of OpenQASM 3 as names. */
  Token own(Token name) {
    if (legacy) {
      ownNames.add(name.text());
    }
    return name;
  }

  /** The token's text, or nothing where it cannot be a keyword. */
  String keyword(Token token) {
    return token.kind() == Token.Kind.WORD && !ownNames.contains(token.text()) ? token.text() : "";
  }
}
