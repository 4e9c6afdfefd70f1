package org.qweft.qir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.qweft.api.Source;

/** Reads LLVM text, with typed or opaque pointers. */
final class TextReader {
  private static final Pattern TYPE_DEFINITION =
      Pattern.compile("(?m)^[ \\t]*%\"?([^\\s\"=]+)\"?\\s*=\\s*type\\b");
  private static final Set<String> IGNORED_LINES =
      Set.of("source_filename", "target", "module", "uselistorder");

  private final Source source;
  private final LlvmLexer in;
  private final ValueParser values;
  private final LlvmModule module = new LlvmModule(new LinkedHashMap<>(), new LinkedHashMap<>());
  private final Map<String, Integer> typeOffsets = new HashMap<>();
  private final Map<String, Type> types = new HashMap<>();
  private final Map<String, Map<String, String>> groups = new HashMap<>();
  private int unnamed;

  TextReader(Source source) {
    this.source = source;
    in = new LlvmLexer(source, 0, 1);
    values = new ValueParser(in, this::namedType);
    TYPE_DEFINITION
        .matcher(source.text())
        .results()
        .forEach(match -> typeOffsets.put(match.group(1), match.end()));
  }

  LlvmModule read() {
    try {
      while (!in.peek().isEmpty()) {
        topLevel();
      }
    } catch (ArithmeticException e) {
      throw in.position().error(String.valueOf(e.getMessage()));
    }
    for (LlvmModule.Definition function : module.functions().values()) {
      for (String key : List.copyOf(function.attributes().keySet())) {
        function.attributes().putAll(groups.getOrDefault(key, Map.of()));
      }
    }
    return module;
  }

  private Type namedType(String name) {
    Type type = types.get(name);
    if (type == null) {
      Integer offset = typeOffsets.remove(name);
      if (offset == null) {
        throw in.position().error("the type %" + name + " is not defined, or contains itself");
      }
      int line = 1 + (int) source.text().chars().limit(offset).filter(c -> c == '\n').count();
      type = new ValueParser(new LlvmLexer(source, offset, line), this::namedType).type();
      types.put(name, type);
    }
    return type;
  }

  private void topLevel() {
    if (in.is("define") || in.is("declare")) {
      function();
    } else if (in.accept("attributes")) {
      Map<String, String> group = groups.computeIfAbsent(in.take(), key -> new HashMap<>());
      in.expect("=");
      in.expect("{");
      while (!in.accept("}")) {
        attribute(group);
      }
    } else if (in.startsWith("@")) {
      variable(in.name("@"));
    } else if (in.startsWith("%")
        || in.startsWith("!")
        || in.startsWith("$")
        || IGNORED_LINES.contains(in.peek())) {
      in.take();
      in.skipLine();
    } else {
      throw in.unexpected("a function, a global, a type or attributes");
    }
  }

  private void attribute(Map<String, String> attributes) {
    if (in.startsWith("\"") || in.startsWith("#")) {
      attributes.put(
          in.take().replace("\"", ""), in.accept("=") ? in.take().replace("\"", "") : "");
    } else {
      in.skip();
    }
  }

  private void variable(String name) {
    in.expect("=");
    values.skipToType();
    Type type = values.type();
    module
        .variables()
        .put(
            name,
            new LlvmModule.Variable(
                type, in.sameLine() && !in.is(",") ? values.value(type) : null));
    in.skipLine();
  }

  private void function() {
    Position at = in.position();
    boolean defined = in.take().equals("define");
    while (in.startsWith("!")) {
      in.take();
    }
    values.skipToType();
    Type result = values.type();
    String name = in.name("@");
    in.expect("(");
    unnamed = 0;
    List<Operand.Local> parameters =
        in.list(
            ")",
            () -> {
              Type type = in.accept("...") ? Type.OTHER : values.type();
              values.skipAttributes();
              return new Operand.Local(type, localName(in.startsWith("%") ? in.name("%") : ""));
            });
    Map<String, String> attributes = new HashMap<>();
    while (defined ? !in.accept("{") : in.sameLine()) {
      attribute(attributes);
    }
    if (module
            .functions()
            .put(
                name,
                new LlvmModule.Definition(
                    name, result, parameters, defined ? blocks() : Map.of(), attributes, at))
        != null) {
      throw at.error("@" + name + " is defined twice");
    }
  }

  /** Parameters, blocks and values without a name are numbered in one sequence. */
  private String localName(String written) {
    if (written.isEmpty()) {
      return String.valueOf(unnamed++);
    }
    if (written.length() < 10 && written.chars().allMatch(c -> c >= '0' && c <= '9')) {
      unnamed = Integer.parseInt(written) + 1;
    }
    return written;
  }

  private Map<String, List<Instruction>> blocks() {
    Map<String, List<Instruction>> blocks = new LinkedHashMap<>();
    do {
      Position at = in.position();
      String label = localName(in.peek().endsWith(":") ? in.take().replaceFirst(":$", "") : "");
      List<Instruction> block = new ArrayList<>();
      if (blocks.put(label, block) != null) {
        throw at.error("the label " + label + " is used twice");
      }
      while (block.isEmpty() || !block.get(block.size() - 1).endsBlock()) {
        if (in.startsWith("#dbg_")) {
          in.take();
        } else {
          block.add(namedInstruction());
        }
        in.skipLine();
      }
    } while (!in.accept("}"));
    return blocks;
  }

  private Instruction namedInstruction() {
    Position at = in.position();
    String name = "";
    if (in.startsWith("%")) {
      name = in.name("%");
      in.expect("=");
    }
    if (!in.isWord()) {
      throw in.unexpected("an instruction");
    }
    if (in.is("tail") || in.is("musttail") || in.is("notail")) {
      in.take();
    }
    Instruction instruction = instruction(in.take(), at);
    return name.isEmpty() && instruction.type().kind() == Type.Kind.VOID
        ? instruction
        : instruction.named(localName(name));
  }

  private Instruction instruction(String word, Position at) {
    List<Operand> operands = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    String opcode = word;
    if (word.equals("icmp") || word.equals("fcmp")) {
      while (in.peek().matches("samesign|fast|nnan|ninf|nsz|arcp|contract|afn|reassoc")) {
        in.take();
      }
      opcode += " " + in.take();
    }
    if (!word.equals("unreachable")) {
      values.skipToType();
    }
    Type type =
        switch (word) {
          case "unreachable" -> Type.VOID;
          case "call" -> {
            Type written = values.type();
            operands.add(values.value(Type.POINTER));
            in.expect("(");
            operands.addAll(in.list(")", values::typed));
            yield written.kind() == Type.Kind.FUNCTION ? written.parts().get(0) : written;
          }
          case "ret", "br", "switch", "store" -> {
            effect(word, operands, labels);
            yield Type.VOID;
          }
          case "phi" -> phi(operands, labels);
          case "alloca", "load", "getelementptr" -> {
            Type element = values.type();
            more(operands);
            yield element;
          }
          case "select", "freeze", "fneg", "extractvalue", "insertvalue" ->
              selection(word, operands);
          default -> operation(word, operands, at);
        };
    return new Instruction("", opcode, type, operands, labels, at);
  }

  /** Further operands, up to an alignment or metadata. */
  private void more(List<Operand> operands) {
    while (in.accept(",") && !in.is("align") && !in.is("addrspace") && !in.startsWith("!")) {
      operands.add(
          in.peek().matches("\\d+")
              ? values.value(Type.scalar(Type.Kind.INTEGER, 64))
              : values.typed());
    }
  }

  private void effect(String word, List<Operand> operands, List<String> labels) {
    if (word.equals("br") && in.is("label")) {
      labels.add(label());
    } else if (!word.equals("ret") || !in.accept("void")) {
      operands.add(values.typed());
      for (int i = 0; i < (word.equals("br") ? 2 : word.equals("switch") ? 1 : 0); i++) {
        in.expect(",");
        labels.add(label());
      }
      if (word.equals("store")) {
        more(operands);
      }
      if (word.equals("switch")) {
        in.expect("[");
        while (!in.accept("]")) {
          operands.add(values.typed());
          in.expect(",");
          labels.add(label());
        }
      }
    }
  }

  private String label() {
    in.expect("label");
    return in.name("%");
  }

  private Type phi(List<Operand> operands, List<String> labels) {
    Type type = values.type();
    do {
      in.expect("[");
      operands.add(values.value(type));
      in.expect(",");
      labels.add(in.name("%"));
      in.expect("]");
    } while (in.accept(",") && in.is("["));
    return type;
  }

  private Type selection(String word, List<Operand> operands) {
    operands.add(values.typed());
    more(operands);
    return word.equals("extractvalue")
        ? Operations.select(operands.get(0).type(), operands.subList(1, operands.size())).type()
        : operands.get(word.equals("select") ? operands.size() - 1 : 0).type();
  }

  private Type operation(String word, List<Operand> operands, Position at) {
    boolean compares = word.endsWith("cmp");
    boolean casts = Instruction.CASTS.contains(word);
    if (!compares
        && !casts
        && !Instruction.INTEGER_OPERATIONS.contains(word)
        && !Instruction.REAL_OPERATIONS.contains(word)) {
      throw at.error("the instruction " + word + " is not supported");
    }
    operands.add(values.typed());
    in.expect(casts ? "to" : ",");
    if (casts) {
      return values.type();
    }
    operands.add(values.value(operands.get(0).type()));
    return compares ? Type.BOOL : operands.get(0).type();
  }
}
