package org.qweft.qasm;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.internal.ControlFlow;
import org.qweft.api.internal.Emitter;
import org.qweft.api.internal.Store;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Operator;
import org.qweft.api.program.Output;
import org.qweft.api.program.Program;
import org.qweft.api.program.Statement;
import org.qweft.api.program.WorkQubits;

/** Walks the statements of a program and emits what is left for run time. */
final class Interpreter {
  /**
   * Up to so many passes, a loop over data is unrolled, so that each has only the gates that it
   * needs.
   */
  private static final int MOST_UNROLLED_FOR_DATA = 1000;

  private final Emitter emitter;
  private final Dialect dialect;
  private final Includes includes;
  private final WorkQubits qubits = new WorkQubits();
  private final Scope globals = new Scope(null);
  private final Evaluator evaluator;
  private final ControlFlow control;
  private final Functions functions;
  private final Declarations declarations;
  private final Gates gates;
  private String subroutine = "";
  private int depth;
  private int loops;

  Interpreter(Source source, Settings settings, Emitter emitter) {
    this.emitter = emitter;
    dialect = Dialect.guess(source.text());
    includes = new Includes(source, settings);
    evaluator = new Evaluator(this, emitter, dialect);
    control = new ControlFlow(emitter, true);
    declarations = new Declarations(qubits, this, evaluator, settings);
    functions =
        new Functions(
            this, evaluator, emitter, new KeptCalls(emitter, control, qubits, declarations));
    gates = new Gates(this, evaluator, emitter, qubits, settings);
  }

  Program read(Source source) {
    if (new Lexer(source, 0).next().kind() == Token.Kind.END) {
      throw source.error(0, "there is no program here: the file is empty, or has only comments");
    }
    read(source, 0);
    declarations.checkInputs();
    List<Output> outputs = declarations.outputs();
    return new Program(
        qubits.count(),
        declarations.registers(),
        emitter.slots(),
        outputs,
        emitter.out(),
        List.copyOf(emitter.notes),
        Optional.empty());
  }

  private void read(Source source, int includedAt) {
    Parser parser = new Parser(new Lexer(source, includedAt), dialect);
    while (parser.hasNext()) {
      run(parser.next(), globals);
    }
  }

  Scope globals() {
    return globals;
  }

  ControlFlow control() {
    return control;
  }

  Functions functions() {
    return functions;
  }

  boolean inGate() {
    return gates.inDefinition();
  }

  /** For a body that sees the scope, and has those tables as its parameters. */
  DataUse dataUse(List<Clause> body, Scope scope, Set<String> tables) {
    DataUse.Callees callees =
        new DataUse.Callees() {
          @Override
          public boolean defines(Token name) {
            return functions.defines(name.text()) || gates.defines(name);
          }

          @Override
          public boolean takesData(Token name, int place) {
            return functions.defines(name.text())
                ? functions.takesData(name, place)
                : gates.takesData(name, place);
          }
        };
    return new DataUse(
        body,
        callees,
        name ->
            tables.contains(name)
                || (scope.find(name) instanceof Value.Array array
                    && array.items() instanceof TableItems));
  }

  Value physicalQubit(Token at) {
    if (gates.inDefinition()) {
      throw at.error("a gate may act only on its own qubits");
    }
    return declarations.physicalQubit(at);
  }

  /** Runs the body of the gate or def that the token calls. */
  void inside(Token call, Runnable body) {
    if (++depth > Tokens.MAX_DEPTH) {
      throw call.error("calls are nested more than " + Tokens.MAX_DEPTH + " deep");
    }
    String outer = subroutine;
    int outerLoops = loops;
    subroutine = call.text();
    loops = 0;
    body.run();
    loops = outerLoops;
    subroutine = outer;
    depth--;
    emitter.moveTo(call, subroutine);
  }

  void run(List<Clause> body, Scope outer) {
    Scope scope = new Scope(outer);
    body.forEach(clause -> run(clause, scope));
  }

  private void run(Clause clause, Scope scope) {
    emitter.spend(clause.at(), 1);
    emitter.moveTo(clause.at(), subroutine);
    try {
      control.unlessJumping(() -> dispatch(clause, scope));
    } catch (ArithmeticException e) {
      throw clause.at().error(String.valueOf(e.getMessage()));
    }
  }

  private void dispatch(Clause clause, Scope scope) {
    Token at = clause.at();
    if (clause instanceof Clause.GateCall call) {
      if (functions.defines(at.text()) && call.modifiers().isEmpty()) {
        functions.call(
            at, Stream.concat(call.angles().stream(), call.operands().stream()).toList(), scope);
      } else {
        indexed(call.operands(), scope, () -> gates.apply(call, scope));
      }
    } else if (clause instanceof Clause.Uncontrolled marked) {
      gates.withoutControl(() -> run(marked.statement(), scope));
    } else if (clause instanceof Clause.Assign assign) {
      indexed(List.of(assign.target(), unwrap(assign.value())), scope, () -> assign(assign, scope));
    } else if (clause instanceof Clause.Declare declare) {
      declarations.declare(declare, scope, scope == globals);
    } else if (clause instanceof Clause.Alias alias) {
      scope.declare(at, evaluator.evaluate(alias.value(), scope));
    } else if (clause instanceof Clause.Evaluate evaluate) {
      evaluator.evaluate(evaluate.value(), scope);
    } else if (clause instanceof Clause.Reset reset) {
      indexed(List.of(reset.qubits()), scope, () -> reset(reset, scope));
    } else if (clause instanceof Clause.Ignored ignored) {
      List<Value> operands =
          ignored.operands().stream().map(operand -> evaluator.evaluate(operand, scope)).toList();
      if (at.is("barrier")) {
        gates.barrier(at, operands);
      }
      if (!ignored.note().isEmpty()) {
        emitter.notes.add(ignored.note());
      }
    } else if (clause instanceof Clause.Block block) {
      run(block.body(), scope);
    } else if (clause instanceof Clause.If branch) {
      control.branch(
          evaluator.truth(branch.condition(), scope),
          () -> run(branch.then(), scope),
          () -> run(branch.otherwise(), scope));
    } else if (clause instanceof Clause.Switch choice) {
      choose(choice, evaluator.evaluate(choice.value(), scope), 0, scope);
    } else if (clause instanceof Clause.For loop) {
      forLoop(loop, scope);
    } else if (clause instanceof Clause.While loop) {
      if (!functions.anyHasBody()) {
        emitter.require(at, CounterLoop.leastSteps(loop, scope));
      }
      control.whileTrue(
          at, () -> evaluator.truth(loop.condition(), scope), () -> pass(loop.body(), scope));
    } else if (clause instanceof Clause.Jump jump) {
      jump(jump, scope);
    } else {
      define(clause, scope);
    }
  }

  private void indexed(List<Term> terms, Scope scope, Runnable statement) {
    evaluator.indexing.forEachIndex(terms, scope, control, statement);
  }

  private static Term unwrap(Term value) {
    return value instanceof Term.Measure measure ? measure.qubits() : value;
  }

  private void reset(Clause.Reset reset, Scope scope) {
    List<Integer> targets = evaluator.qubits(reset.qubits(), scope).qubits();
    emitter.spend(reset.at(), targets.size());
    targets.forEach(qubit -> emitter.out().add(new Statement.Reset(qubit, emitter.site())));
  }

  private void define(Clause clause, Scope scope) {
    if (scope != globals) {
      throw clause.at().error("definitions and includes belong at the top level");
    }
    if (clause instanceof Clause.DefineGate gate) {
      gates.define(gate);
    } else if (clause instanceof Clause.DefineFunction function) {
      functions.define(function);
    } else {
      includes.read(clause.at(), source -> read(source, clause.at().mainLine()));
    }
  }

  private void assign(Clause.Assign clause, Scope scope) {
    Token at = clause.at();
    Value whole =
        clause.target() instanceof Term.Index index
            ? evaluator.evaluate(index.base(), scope)
            : null;
    if (whole instanceof Value.Scalar number && clause.target() instanceof Term.Index index) {
      // The bits of a number are no variables of their own: take it apart, and put it together.
      Value.Bits bits =
          new Value.Bits(
              IntStream.range(0, number.type().bits()).mapToObj(i -> emitter.variable()).toList());
      evaluator.conversions.assign(at, bits, number);
      update(clause, evaluator.indexing.select(index.at(), bits, index.indices(), scope), scope);
      evaluator.conversions.assign(at, number, bits);
    } else {
      update(clause, evaluator.evaluate(clause.target(), scope), scope);
    }
  }

  private void update(Clause.Assign clause, Value target, Scope scope) {
    Token at = clause.at();
    if (clause.sign().isEmpty()) {
      assign(at, target, clause.value(), scope);
    } else {
      evaluator.conversions.assign(
          at,
          target,
          evaluator.arithmetic.binary(
              at,
              clause.sign(),
              target,
              evaluator.evaluate(clause.value(), scope, isReal(target))));
    }
  }

  void assign(Token at, Value target, Term term, Scope scope) {
    if (term instanceof Term.Measure measure && target instanceof Value.Bits bits) {
      measure(at, evaluator.qubits(measure.qubits(), scope), bits.stores());
    } else if (term instanceof Term.Measure measure
        && target instanceof Value.Scalar bit
        && bit.type().equals(Type.BOOL)) {
      measure(at, evaluator.qubits(measure.qubits(), scope), List.of(bit.store()));
    } else {

      evaluator.conversions.assign(at, target, evaluator.evaluate(term, scope, isReal(target)));
    }
  }

  void measure(Token at, Value.Qubits measured, List<Store> bits) {
    if (gates.inDefinition()) {
      throw at.error("a gate cannot measure");
    }
    Conversions.sameSize(at, bits.size(), measured.qubits().size(), "measured bits");
    emitter.spend(at, bits.size());
    for (int i = 0; i < bits.size(); i++) {
      emitter.measure(measured.qubits().get(i), Conversions.writable(at, bits.get(i)));
    }
  }

  private void choose(Clause.Switch choice, Value value, int next, Scope scope) {
    if (next == choice.cases().size()) {
      run(choice.otherwise(), scope);
      return;
    }
    if (next >= Tokens.MAX_DEPTH) {
      throw choice.at().error("a switch may have at most " + Tokens.MAX_DEPTH + " cases");
    }
    Clause.Case arm = choice.cases().get(next);
    Expr matches = Expr.ZERO;
    for (Term label : arm.labels()) {
      Value equal =
          evaluator.arithmetic.binary(label.at(), "==", value, evaluator.evaluate(label, scope));
      matches =
          emitter.snapshot(Expr.of(Operator.OR, matches, Conversions.truth(label.at(), equal)));
    }
    control.branch(
        matches, () -> run(arm.body(), scope), () -> choose(choice, value, next + 1, scope));
  }

  private void forLoop(Clause.For loop, Scope scope) {
    if (loop.values() instanceof Term.Range range) {
      if (range.first() == null || range.last() == null) {
        throw range.at().error("a loop's range needs both ends");
      }
      Expr first =
          emitter.snapshot(
              Conversions.number(range.at(), evaluator.evaluate(range.first(), scope)));
      Expr last =
          emitter.snapshot(Conversions.number(range.at(), evaluator.evaluate(range.last(), scope)));
      BigInteger step = evaluator.indexing.step(range, scope);
      if (!(first instanceof Expr.Constant && last instanceof Expr.Constant)) {
        openLoop(loop, first, step, last, scope);
        return;
      }
      Function<Expr, BigInteger> integer =
          end -> Indexing.known(range.at(), new Value.Scalar(Type.INT, end));
      Indexing.Progression values =
          Indexing.progression(integer.apply(first), step, integer.apply(last));
      if (values.count().doubleValue() > MOST_UNROLLED_FOR_DATA
          && dataUse(loop.body(), scope, Set.of()).isData(loop.index().text())) {
        dataLoop(loop, values, scope);
        return;
      }
      control.counted(
          loop.at(),
          values.count(),
          i -> {
            // Only a loop that is unrolled has a second pass.
            if (i == 1 && !functions.anyHasBody()) {
              double left = values.count().doubleValue() - 2;
              emitter.require(loop.at(), (long) (left * CounterLoop.leastStepsOfPass(loop.body())));
            }
            return pass(loop, new Value.Scalar(Type.INT, new Expr.Constant(values.get(i))), scope);
          });
      return;
    }
    Value values = evaluator.conversions.copy(evaluator.evaluate(loop.values(), scope));
    List<? extends Value> items;
    if (values instanceof Value.Array array) {
      items = array.items();
    } else if (values instanceof Value.Bits bits) {
      items = bits.stores().stream().map(bit -> new Value.Scalar(Type.BOOL, bit)).toList();
    } else {
      throw loop.values().at().error("a loop runs over a range, a set, an array or a bit register");
    }
    control.counted(
        loop.at(), BigInteger.valueOf(items.size()), i -> pass(loop, items.get((int) i), scope));
  }

  /** A loop whose index only picks data stays a loop, and counts its passes at run time. */
  private void dataLoop(Clause.For loop, Indexing.Progression values, Scope scope) {
    Store next = emitter.variable();
    emitter.write(next, new Expr.Constant(values.first()));
    emitter.forget(next);
    control.counted(
        loop.at(),
        values.count(),
        i -> {
          pass(loop, new Value.Scalar(Type.INT, next.read()), scope);
          emitter.write(next, Expr.of(Operator.ADD, next.read(), new Expr.Constant(values.step())));
          return false;
        });
  }

  /** A range that depends on a measurement is a loop that ends on an outcome. */
  private void openLoop(Clause.For loop, Expr first, BigInteger step, Expr last, Scope scope) {
    Store next = emitter.variable();
    emitter.write(next, first);
    control.whileTrue(
        loop.at(),
        () ->
            Expr.of(
                Operator.NOT,
                step.signum() > 0
                    ? Expr.of(Operator.LESS, last, next.read())
                    : Expr.of(Operator.LESS, next.read(), last)),
        () -> {
          Expr index = emitter.snapshot(next.read());
          emitter.write(next, Expr.of(Operator.ADD, index, new Expr.Constant(step)));
          pass(loop, new Value.Scalar(Type.INT, index), scope);
        });
  }

  /** Runs one pass, and says whether it used the index. */
  private boolean pass(Clause.For loop, Value item, Scope outer) {
    Scope scope = new Scope(outer);
    Value index =
        loop.type() != null
            ? evaluator.variable(loop.type(), outer)
            : new Value.Scalar(Conversions.scalar(loop.at(), item).type(), emitter.variable());
    evaluator.conversions.assign(loop.at(), index, item);
    scope.declare(loop.index(), index);
    pass(loop.body(), scope);
    return !(index instanceof Value.Scalar scalar) || scalar.store().wasRead;
  }

  private void pass(List<Clause> body, Scope scope) {
    loops++;
    run(body, scope);
    loops--;
  }

  private void jump(Clause.Jump jump, Scope scope) {
    Token at = jump.at();
    if (at.is("return")) {
      functions.giveResult(jump, scope);
      control.jump(ControlFlow.RETURN);
    } else if (at.is("end")) {
      control.jump(ControlFlow.END);
    } else if (loops == 0) {
      throw at.error(at.text() + " stands outside a loop");
    } else {
      control.jump(at.is("break") ? ControlFlow.BREAK : ControlFlow.CONTINUE);
    }
  }

  private static boolean isReal(Value target) {
    return target instanceof Value.Array array
        ? !array.items().isEmpty() && isReal(array.items().get(0))
        : target instanceof Value.Scalar scalar && !scalar.type().isInteger();
  }
}
