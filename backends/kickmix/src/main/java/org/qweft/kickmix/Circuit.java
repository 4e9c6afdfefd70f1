package org.qweft.kickmix;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.qweft.api.program.Program;

/** A kickmix circuit as its file has it. */
final class Circuit {
  /** A qubit or a bit of a register. */
  record Member(boolean isQubit, int number) {}

  /** A register, lowest place first. */
  static final class Group {
    String name;
    final List<Member> members = new ArrayList<>();

    Group(String name) {
      this.name = name;
    }
  }

  final List<Instruction> instructions = new ArrayList<>();
  final SortedMap<Integer, Group> registers = new TreeMap<>();

  Group register(int number) {
    return registers.computeIfAbsent(number, key -> new Group("r" + key));
  }

  static String tooLong(int maxSteps) {
    return "the circuit has more than "
        + maxSteps
        + " instructions: raise "
        + Program.MAX_STEPS.key();
  }
}
