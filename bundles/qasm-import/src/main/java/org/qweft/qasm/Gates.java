package org.qweft.qasm;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Settings;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Inverses;
import org.qweft.api.internal.StandardGates;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Gate;
import org.qweft.api.program.GateWriter;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.program.Subroutine;
import org.qweft.api.program.WorkQubits;

/** Gate definitions and gate calls: their checks, broadcast and modifiers. */
final class Gates {
  /**
   * A gate of the program. It sees only the gates defined before it, so it cannot recurse.
   *
   * @param data its parameters that are only {@linkplain DataUse data}
   */
  private record Defined(Clause.DefineGate clause, int order, BitSet data) {}

  private record Variant(String name, List<Expr> angles, boolean controlled) {}

  /** The qubits, the control and the visible gates of the body that is being read. */
  private record Context(WorkQubits qubits, List<Integer> controls, int order) {}

  private record Signature(int angles, int controls, int targets, boolean scales) {}

  /** What reading a body for new angles costs, in steps, beyond its statements. */
  private static final int VARIANT_STEPS = 40;

  private final Map<String, Defined> defined = new HashMap<>();
  private final Map<Variant, Subroutine> compiled = new HashMap<>();
  private final Inverses inverses = new Inverses();
  private final Interpreter interpreter;
  private final Evaluator evaluator;
  private final Emitter emitter;
  private final BuiltInRoutines routines;
  private Context context;

  Gates(
      Interpreter interpreter,
      Evaluator evaluator,
      Emitter emitter,
      WorkQubits qubits,
      Settings settings) {
    routines = new BuiltInRoutines(evaluator, emitter, settings);
    this.interpreter = interpreter;
    this.evaluator = evaluator;
    this.emitter = emitter;
    context = new Context(qubits, List.of(), Integer.MAX_VALUE);
  }

  boolean inDefinition() {
    return context.order() != Integer.MAX_VALUE;
  }

  void define(Clause.DefineGate gate) {
    Token name = gate.at();
    if (defined.containsKey(name.text())) {
      throw name.error("the gate " + name.text() + " is already defined");
    }
    if (gate.body() == null
        && (StandardGates.find(name.text()) != null || BuiltInRoutines.has(name.text()))) {
      return;
    }
    if (gate.body() != null) {
      new GateBodyCheck(gate, interpreter.globals(), this::check).run(gate.body());
    }
    BitSet data = new BitSet();
    for (int i = 0; gate.body() != null && i < gate.parameters().size(); i++) {
      data.set(
          i,
          interpreter
              .dataUse(gate.body(), interpreter.globals(), Set.of())
              .isData(gate.parameters().get(i).text()));
    }
    defined.put(name.text(), new Defined(gate, defined.size(), data));
  }

  boolean defines(Token name) {
    return own(name) != null;
  }

  /** Whether that parameter of the gate may be left to run time. */
  boolean takesData(Token name, int place) {
    Defined own = own(name);
    return own != null ? own.data().get(place) : BuiltInRoutines.takesData(name.text(), place);
  }

  /** Runs a statement of a gate's body without the control that the gate is under, if any. */
  void withoutControl(Runnable statement) {
    Context outer = context;
    context = new Context(outer.qubits(), List.of(), outer.order());
    statement.run();
    context = outer;
  }

  /** With no operands it stands for all qubits. */
  void barrier(Token at, List<Value> operands) {
    List<Integer> qubits =
        operands.isEmpty()
            ? IntStream.range(0, context.qubits().count()).boxed().toList()
            : operands.stream()
                .flatMap(
                    operand ->
                        operand instanceof Value.Qubits named
                            ? named.qubits().stream()
                            : Stream.empty())
                .toList();
    emitter.spend(at, qubits.size());
    qubits.forEach(
        qubit ->
            emitter.out().add(new Statement.Apply(Gate.BARRIER, List.of(qubit), emitter.site())));
  }

  /** A routine takes its registers whole, or their qubits one by one. */
  private List<Integer> inOneRow(
      Clause.GateCall call, List<Expr> arguments, int controls, Scope scope) {
    List<List<Integer>> operands =
        call.operands().stream().map(term -> evaluator.qubits(term, scope).qubits()).toList();
    List<Integer> qubits = operands.stream().flatMap(List::stream).toList();
    if (operands.size() < controls
        || operands.stream().limit(controls).anyMatch(own -> own.size() != 1)) {
      throw call.at().error("each control of " + call.at().text() + " must be one qubit");
    } else if (Set.copyOf(qubits).size() < qubits.size()) {
      throw call.at().error(call.at().text() + " is given the same qubit twice");
    }
    BuiltInRoutines.checkSizes(
        call.at(), arguments, operands.stream().skip(controls).map(List::size).toList());
    return qubits;
  }

  private boolean isRoutine(Token name) {
    return BuiltInRoutines.has(name.text()) && own(name) == null;
  }

  private List<Expr> arguments(Clause.GateCall call, Scope scope) {
    if (call.angles().isEmpty()) {
      return List.of();
    } else if (isRoutine(call.at())) {
      return routines.arguments(call, scope);
    }
    List<Expr> all = new ArrayList<>();
    for (Term term : call.angles()) {
      all.add(
          takesData(call.at(), all.size())
              ? routines.whole(term, scope)
              : evaluator.real(term, scope));
    }
    return all;
  }

  void apply(Clause.GateCall call, Scope scope) {
    Token at = call.at();

    if (at.is("gphase")
        && own(at) == null
        && call.modifiers().isEmpty()
        && !call.operands().isEmpty()) {
      // PennyLane names the qubits that a global phase is on.
      call.operands().forEach(operand -> evaluator.qubits(operand, scope));
      apply(new Clause.GateCall(at, List.of(), call.angles(), List.of()), scope);
      return;
    }
    Signature signature = check(call);
    List<Boolean> negated = new ArrayList<>();
    List<Optional<Expr>> powers = new ArrayList<>();
    for (Clause.Modifier modifier : call.modifiers()) {
      Term argument = modifier.argument();
      if (modifier.at().is("inv") || modifier.at().is("pow")) {
        powers.add(Optional.ofNullable(argument).map(power -> evaluator.real(power, scope)));
      } else {
        negated.addAll(
            Collections.nCopies(
                argument == null ? 1 : evaluator.size(argument, scope),
                modifier.at().is("negctrl")));
      }
    }
    int controls = negated.size() + signature.controls();
    if (!isRoutine(at)) {
      count(at, "qubit", controls + signature.targets(), call.operands().size());
    }
    List<Expr> angles = arguments(call, scope);
    boolean onlyCounted = !emitter.keepsStatements() && own(at) == null;
    for (List<Integer> qubits :
        isRoutine(at)
            ? List.of(inOneRow(call, angles, controls, scope))
            : broadcast(call, scope, onlyCounted)) {
      flip(negated, qubits);
      List<Integer> allControls = new ArrayList<>(context.controls());
      allControls.addAll(qubits.subList(0, controls));
      raise(at, signature, powers, angles, allControls, qubits.subList(controls, qubits.size()));
      flip(negated, qubits);
    }
  }

  private void flip(List<Boolean> negated, List<Integer> qubits) {
    for (int i = 0; i < negated.size(); i++) {
      if (negated.get(i)) {
        writer(List.of()).x(qubits.get(i));
      }
    }
  }

  private Signature check(Clause.GateCall call) {
    Token at = call.at();
    Defined own = own(at);
    StandardGates.Entry standard = StandardGates.find(at.text());
    Signature signature;
    if (own != null) {
      signature =
          new Signature(own.clause().parameters().size(), 0, own.clause().qubits().size(), false);
    } else if (standard != null) {
      signature =
          new Signature(
              standard.angles(), standard.controls(), standard.targets(), standard.scales());
    } else if (BuiltInRoutines.has(at.text())) {
      BuiltInRoutines.check(call);
      signature = new Signature(call.angles().size(), 0, call.operands().size(), false);
    } else {
      throw at.error("unknown gate " + at.text() + ": a gate must be defined before it is used");
    }
    count(at, "parameter", signature.angles(), call.angles().size());
    if (call.modifiers().isEmpty()) {
      count(at, "qubit", signature.controls() + signature.targets(), call.operands().size());
    }
    return signature;
  }

  private @Nullable Defined own(Token name) {
    Defined gate = defined.get(name.text());
    return gate != null && gate.order() < context.order() ? gate : null;
  }

  private static void count(Token at, String what, int wanted, int given) {
    if (wanted != given) {
      throw at.error(
          at.text()
              + " takes "
              + wanted
              + " "
              + what
              + (wanted == 1 ? "" : "s")
              + ", not "
              + given);
    }
  }

  /** The qubits of each gate that the call stands for; none if only its steps are counted. */
  private List<List<Integer>> broadcast(Clause.GateCall call, Scope scope, boolean onlyCounted) {
    List<Value.Qubits> operands = new ArrayList<>();
    int width = -1;
    for (Term term : call.operands()) {
      Value.Qubits operand = evaluator.qubits(term, scope);
      if (operand.register()) {
        if (width >= 0 && width != operand.qubits().size()) {
          throw term.at()
              .error(
                  "the registers differ in size: "
                      + width
                      + " and "
                      + operand.qubits().size()
                      + " qubits");
        }
        width = operand.qubits().size();
      }
      operands.add(operand);
    }
    emitter.spend(call.at(), Math.max(0, width - 1L) * operands.size());
    if (onlyCounted) {
      return List.of();
    }
    List<List<Integer>> calls = new ArrayList<>();
    for (int i = 0; i < (width < 0 ? 1 : width); i++) {
      List<Integer> qubits = new ArrayList<>(operands.size());
      // A set pays only for a wide gate.
      Collection<Integer> seen = operands.size() > 8 ? new HashSet<>() : new ArrayList<>();
      for (Value.Qubits operand : operands) {
        int qubit = operand.qubits().get(operand.register() ? i : 0);
        if (seen.contains(qubit)) {
          throw call.operands()
              .get(qubits.size())
              .at()
              .error(call.at().text() + " is given the same qubit twice");
        }
        seen.add(qubit);
        qubits.add(qubit);
      }
      calls.add(qubits);
    }
    return calls;
  }

  /**
   * Applies the powers, outermost first; an empty one is an inverse. Controls commute with both.
   */
  private void raise(
      Token at,
      Signature signature,
      List<Optional<Expr>> powers,
      List<Expr> angles,
      List<Integer> controls,
      List<Integer> targets) {
    if (powers.isEmpty()) {
      write(at, angles, controls, targets);
      return;
    }
    Expr power = powers.get(0).orElse(Expr.real(-1));
    List<Optional<Expr>> inner = powers.subList(1, powers.size());
    double value =
        power instanceof Expr.Constant constant ? constant.value().doubleValue() : Double.NaN;
    boolean whole = value == Math.rint(value);
    // A root of a one-qubit gate depends on its eigenphases, so no outer power may pass it.
    boolean innerRoot =
        targets.size() == 1
            && inner.stream()
                .flatMap(Optional::stream)
                .anyMatch(
                    own ->
                        own instanceof Expr.Constant known && known.value().doubleValue() % 1 != 0);
    if (signature.scales() && !innerRoot && (whole || Double.isNaN(value) || targets.size() != 1)) {
      raise(
          at,
          signature,
          inner,
          List.of(Expr.of(Operator.MULTIPLY, angles.get(0), power)),
          controls,
          targets);
    } else if (whole) {
      List<Statement> once =
          emitter
              .attempt(() -> raise(at, signature, inner, angles, controls, targets))
              .statements();
      emitter
          .out()
          .add(
              new Statement.Repeat(
                  new BigDecimal(Math.abs(value)).toBigInteger(),
                  value < 0 ? inverses.of(once) : once,
                  emitter.site()));
    } else if (targets.size() == 1 && !Double.isNaN(value)) {
      Context outer = context;
      context = new Context(new WorkQubits(), List.of(), outer.order());
      context.qubits().declare(2);
      List<Statement> controlled =
          emitter
              .attempt(() -> raise(at, signature, inner, angles, List.of(0), List.of(1)))
              .statements();
      int width = context.qubits().count();
      context = outer;
      FractionalPower.write(at, controlled, width, value, writer(controls), targets.get(0));
    } else {
      throw at.error(
          "this power of "
              + at.text()
              + " is not supported: it must be a known whole number, or the gate a rotation or on one qubit");
    }
  }

  private void write(Token at, List<Expr> angles, List<Integer> controls, List<Integer> targets) {
    Defined own = own(at);
    if (isRoutine(at)) {
      writer(controls)
          .gather(1, control -> routines.write(at, angles, control, targets, context.qubits()));
      return;
    } else if (own == null) {
      if (at.is("delay") || at.is("sleep")) {
        emitter.notes.add(Parser.TIMING);
      }
      if (at.is("gphase")
          && controls.isEmpty()
          && new Statement.Phase(0, angles.get(0), Site.NONE).eighths().orElse(0) == 4) {
        emitter.out().add(new Statement.Apply(Gate.MINUS, List.of(), emitter.site()));
      }
      StandardGates.Entry gate = requireNonNull(StandardGates.find(at.text()));
      // Each angle is a controlled rotation of its own, and they can all share one AND of the
      // controls.
      writer(controls)
          .gather(
              gate.angles() > 1 ? 1 : controls.size(),
              gathered -> gate.body().write(writer(gathered), angles, targets));
      return;
    }
    writer(controls)
        .gather(
            1,
            control -> {
              Subroutine body = compile(at, own, angles, !control.isEmpty());
              List<Integer> operands = Stream.concat(targets.stream(), control.stream()).toList();
              emitter
                  .out()
                  .add(
                      context
                          .qubits()
                          .lendTo(
                              body,
                              operands,
                              own.data().stream().mapToObj(angles::get).toList(),
                              emitter.site()));
            });
  }

  private Subroutine compile(Token at, Defined gate, List<Expr> angles, boolean controlled) {
    Clause.DefineGate clause = gate.clause();
    List<Clause> body = clause.body();
    if (body == null) {
      throw at.error("the gate " + at.text() + " is opaque, so its cost is unknown");
    }
    Variant variant =
        new Variant(
            at.text(),
            IntStream.range(0, angles.size())
                .filter(i -> !gate.data().get(i))
                .mapToObj(angles::get)
                .toList(),
            controlled);
    Subroutine result = compiled.get(variant);
    if (result == null) {
      emitter.spend(at, VARIANT_STEPS);
      Scope scope = new Scope(interpreter.globals());
      WorkQubits qubits = new WorkQubits();
      List<Integer> parameters = new ArrayList<>();
      for (int i = 0; i < angles.size(); i++) {
        Value value = new Value.Scalar(Type.FLOAT, angles.get(i));
        if (gate.data().get(i)) {
          parameters.add(emitter.variable().slot);
          value = new Value.Scalar(Type.INT, new Expr.Slot(parameters.get(parameters.size() - 1)));
        }
        scope.declare(clause.parameters().get(i), value);
      }
      clause
          .qubits()
          .forEach(
              qubit -> scope.declare(qubit, new Value.Qubits(List.of(qubits.declare(1)), false)));
      Context outer = context;
      context =
          new Context(qubits, controlled ? List.of(qubits.declare(1)) : List.of(), gate.order());
      int given = qubits.count();
      List<Statement> statements =
          emitter
              .attempt(() -> interpreter.inside(at, () -> interpreter.run(body, scope)))
              .statements();
      context = outer;
      result =
          new Subroutine(
              at.text(),
              emitter.keepsStatements() ? statements : List.of(),
              parameters,
              qubits.count() - given);
      compiled.put(variant, result);
    }
    return result;
  }

  private GateWriter writer(List<Integer> controls) {
    return new GateWriter(emitter.out(), context.qubits(), emitter.site()).controlledBy(controls);
  }
}
