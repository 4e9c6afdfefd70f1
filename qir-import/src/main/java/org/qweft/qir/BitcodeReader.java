package org.qweft.qir;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.qweft.api.Source;

/**
 * Reads a module from bitcode written by LLVM 5 or later. The numbers are those of LLVMBitCodes.h.
 */
final class BitcodeReader {
  private static final int MODULE = 8;
  private static final int ATTRIBUTE_LISTS = 9;
  private static final int ATTRIBUTE_GROUPS = 10;
  private static final int FUNCTION = 12;
  private static final int TYPES = 17;
  private static final int STRINGS = 23;

  private final LlvmModule module = new LlvmModule(new LinkedHashMap<>(), new LinkedHashMap<>());
  private final List<Type> types = new ArrayList<>();
  private final BitcodeValues values = new BitcodeValues(types);
  private final Bitstream.Entry file;

  BitcodeReader(Source source) {
    file = new Bitstream(source).read();
  }

  LlvmModule read() {
    if (file.blocks(MODULE).isEmpty() || file.recordsIn(STRINGS).isEmpty()) {
      throw file.damaged("it is cut short, or older than LLVM 5");
    }
    Bitstream.Entry block = file.blocks(MODULE).get(0);
    try {
      block.recordsIn(TYPES).stream()
          .filter(entry -> entry.code != 1 && entry.code != 19)
          .forEach(entry -> types.add(type(entry)));
      List<Bitstream.Entry> globals =
          block.records().stream()
              .filter(entry -> entry.code == 7 || entry.code == 8 || entry.code == 14)
              .toList();
      globals.forEach(entry -> values.add(new Operand.Global(Type.POINTER, name(entry))));
      values.addConstants(block);
      Iterator<Bitstream.Entry> bodies = block.blocks(FUNCTION).iterator();
      List<Map<String, String>> attributes = attributes(block);
      for (Bitstream.Entry entry : globals) {
        if (entry.code == 7) {
          module
              .variables()
              .put(
                  name(entry),
                  new LlvmModule.Variable(
                      entry.item(types, entry.field(2)),
                      entry.field(4) == 0 ? null : values.get(entry, entry.field(4) - 1)));
        } else if (entry.code == 8) {
          function(entry, bodies, entry.item(attributes, entry.field(6)));
        }
      }
    } catch (ArithmeticException e) {
      throw block.at.error(String.valueOf(e.getMessage()));
    }
    return module;
  }

  private void function(
      Bitstream.Entry entry, Iterator<Bitstream.Entry> bodies, Map<String, String> attributes) {
    Type type = entry.item(types, entry.field(2));
    boolean defined = entry.field(4) == 0;
    if (type.kind() != Type.Kind.FUNCTION || (defined && !bodies.hasNext())) {
      throw entry.damaged("a function has no type or no body");
    }
    int globals = values.size();
    List<Operand.Local> parameters = type.parts().stream().skip(1).map(values::addLocal).toList();
    Map<String, List<Instruction>> blocks =
        defined ? new BitcodeFunction(types, values).read(bodies.next()) : Map.of();
    values.truncate(globals);
    module
        .functions()
        .put(
            name(entry),
            new LlvmModule.Definition(
                name(entry), type.parts().get(0), parameters, blocks, attributes, entry.at));
  }

  private String name(Bitstream.Entry entry) {
    long[] table = file.recordsIn(STRINGS).get(0).fields;
    long start = entry.field(0);
    long length = entry.field(1);
    if (start < 0 || length < 0 || length > table.length - start) {
      throw entry.damaged("a name lies outside the string table");
    }
    return length == 0
        ? "unnamed." + entry.at.column()
        : text(table, (int) start, (int) (start + length));
  }

  private static String text(long[] fields, int from, int to) {
    byte[] bytes = new byte[to - from];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) fields[from + i];
    }
    return new String(bytes, StandardCharsets.UTF_8);
  }

  private Type type(Bitstream.Entry entry) {
    Supplier<List<Type>> parts =
        () ->
            Arrays.stream(entry.fields)
                .skip(1)
                .mapToObj(index -> entry.item(types, index))
                .toList();
    return switch (entry.code) {
      case 2 -> Type.VOID;
      case 3 -> Type.scalar(Type.Kind.REAL, 32);
      case 4 -> Type.DOUBLE;
      case 10 -> Type.scalar(Type.Kind.REAL, 16);
      case 7 -> Type.scalar(Type.Kind.INTEGER, entry.field(0));
      case 8, 25 -> Type.POINTER;
      case 11 -> Type.array(entry.field(0), entry.item(types, entry.field(1)));
      case 18, 20 ->
          entry.fields.length > 0 && entry.field(0) != 0
              ? Type.packed(parts.get())
              : Type.struct(parts.get());
      case 21 -> entry.fields.length < 2 ? Type.OTHER : Type.function(parts.get());
      default -> Type.OTHER;
    };
  }

  /** The string attributes of each attribute list; list 0 is empty. */
  private static List<Map<String, String>> attributes(Bitstream.Entry block) {
    Map<Long, Map<String, String>> groups = new HashMap<>();
    block.recordsIn(ATTRIBUTE_GROUPS).stream()
        .filter(entry -> (int) entry.field(1) == -1)
        .forEach(entry -> groups.put(entry.field(0), group(entry)));
    List<Map<String, String>> lists = new ArrayList<>(List.of(Map.of()));
    for (Bitstream.Entry entry : block.recordsIn(ATTRIBUTE_LISTS)) {
      Map<String, String> list = new HashMap<>();
      Arrays.stream(entry.fields)
          .forEach(group -> list.putAll(groups.getOrDefault(group, Map.of())));
      lists.add(list);
    }
    return lists;
  }

  private static Map<String, String> group(Bitstream.Entry entry) {
    Map<String, String> group = new HashMap<>();
    int at = 2;
    while (at < entry.fields.length) {
      long kind = entry.field(at++);
      if (kind == 3 || kind == 4) {
        List<String> strings = new ArrayList<>();
        while (strings.size() < kind - 2) {
          int start = at;
          while (entry.field(at) != 0) {
            at++;
          }
          strings.add(text(entry.fields, start, at++));
        }
        group.put(strings.get(0), kind == 4 ? strings.get(1) : "");
      } else {
        at += kind == 0 || kind == 5 ? 1 : 2;
      }
    }
    return group;
  }
}
