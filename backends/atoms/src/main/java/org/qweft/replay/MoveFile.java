package org.qweft.replay;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import java.util.List;

/**
 * A move file as the checker reads it. These types are its own, so that it shares nothing with the
 * planner. docs/formats.md describes them.
 */
record MoveFile(
    String format,
    int version,
    Rules rules,
    List<Long> banks,
    List<Machine> machines,
    List<JsonNode> tables) {
  static final int NONE = -1;

  record Rules(
      double unit,
      double minSpacing,
      double interactionRadius,
      double acceleration,
      double topSpeed,
      double aodReach,
      double transferTime,
      double gateTime,
      double readoutTime) {}

  record Machine(
      String name,
      Box area,
      long copies,
      int copiesInRow,
      int street,
      double start,
      List<Integer> feeders,
      double decodingTime,
      double overhang,
      List<Zone> zones,
      List<List<Operation>> routines,
      List<List<Clause>> readings,
      Program program) {}

  record Zone(int x, int y, Box area, int aods, int bank) {}

  record Operation(String kind, double duration, String detail, int when, List<Traps> traps) {}

  @SuppressWarnings("ArrayRecordComponent")
  record Traps(int aod, int[] xs, int[] ys, int atoms) {}

  record Clause(String use, List<Term> of, String pauli, List<Term> on) {}

  /** One term of a pattern. */
  @SuppressWarnings("ArrayRecordComponent")
  record Term(int[][] xs, int[][] ys) {
    static int members(List<Term> pattern) {
      return pattern.isEmpty() ? 0 : pattern.get(0).xs.length * pattern.get(0).ys.length;
    }
  }

  record Program(
      int slots,
      int variables,
      int testSlot,
      List<Register> outputs,
      List<Body> bodies,
      int main,
      List<Integer> waiting,
      List<Encoding> gives) {}

  record Register(String name, List<JsonNode> bits) {}

  record Encoding(
      List<List<Term>> xChecks,
      List<List<Term>> zChecks,
      List<List<Term>> xs,
      List<List<Term>> zs) {}

  record Body(List<Step> steps, double duration) {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "step")
  @JsonSubTypes({
    @JsonSubTypes.Type(value = Event.class, name = "event"),
    @JsonSubTypes.Type(value = Decode.class, name = "decode"),
    @JsonSubTypes.Type(value = Assign.class, name = "assign"),
    @JsonSubTypes.Type(value = Frame.class, name = "frame"),
    @JsonSubTypes.Type(value = Supply.class, name = "supply"),
    @JsonSubTypes.Type(value = Order.class, name = "order"),
    @JsonSubTypes.Type(value = Call.class, name = "call"),
    @JsonSubTypes.Type(value = Branch.class, name = "branch"),
    @JsonSubTypes.Type(value = While.class, name = "while")
  })
  sealed interface Step {
    /** Whether it runs a body that has the whole machine, after which the clock begins anew. */
    default boolean isAlone() {
      return this instanceof Branch
          || this instanceof While
          || (this instanceof Call call && call.within().isEmpty());
    }
  }

  /** A step that has a time. */
  sealed interface Timed extends Step {
    double start();
  }

  record Event(
      double start,
      int zone,
      List<Part> parts,
      long repeat,
      int when,
      List<Integer> cargo,
      String label)
      implements Timed {}

  record Part(int routine, List<Integer> zones, List<Integer> conditions, int reading) {}

  record Decode(
      int zone, int reading, int when, int otherwise, int target, int slot, double deadline)
      implements Step {}

  record Assign(int slot, JsonNode value) implements Step {}

  record Frame(JsonNode condition, String pauli, int zone, List<Term> on, int machine, int copy)
      implements Step {}

  record Supply(int name, int machine, String state, List<String> axes) implements Step {}

  record Order(double start, int machine, int copy, int body) implements Timed {}

  record Call(double start, int body, BigInteger passes, List<Box> within) implements Timed {}

  record Branch(double start, JsonNode condition, int then, int otherwise) implements Timed {}

  record While(double start, JsonNode condition, int body, BigInteger passes) implements Timed {}

  record Box(int left, int top, int right, int bottom) {
    static Box around(int[] xs, int[] ys) {
      return new Box(extreme(xs, -1), extreme(ys, -1), extreme(xs, 1), extreme(ys, 1));
    }

    private static int extreme(int[] lines, int sign) {
      int found = lines.length == 0 ? 0 : lines[0];
      for (int line : lines) {
        found = sign > 0 ? Math.max(found, line) : Math.min(found, line);
      }
      return found;
    }

    Box with(Box other) {
      return new Box(
          Math.min(left, other.left),
          Math.min(top, other.top),
          Math.max(right, other.right),
          Math.max(bottom, other.bottom));
    }

    Box shifted(int x, int y) {
      return new Box(left + x, top + y, right + x, bottom + y);
    }

    boolean holds(Box other) {
      return with(other).equals(this);
    }

    boolean isNearer(Box other, double gap) {
      return left - other.right < gap
          && other.left - right < gap
          && top - other.bottom < gap
          && other.top - bottom < gap;
    }
  }
}
