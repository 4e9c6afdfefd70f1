package org.qweft.qasm;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The parts of clauses and terms, for the checks that read a body without running it. */
final class Syntax {
  private Syntax() {}

  /** The clauses, with all those inside them. */
  static Stream<Clause> nested(List<Clause> body) {
    return body.stream()
        .flatMap(clause -> Stream.concat(Stream.of(clause), nested(inside(clause))));
  }

  private static List<Clause> inside(Clause clause) {
    if (clause instanceof Clause.Block block) {
      return block.body();
    } else if (clause instanceof Clause.Uncontrolled marked) {
      return List.of(marked.statement());
    } else if (clause instanceof Clause.For loop) {
      return loop.body();
    } else if (clause instanceof Clause.While loop) {
      return loop.body();
    } else if (clause instanceof Clause.If branch) {
      return Stream.concat(branch.then().stream(), branch.otherwise().stream()).toList();
    } else if (clause instanceof Clause.Switch choice) {
      return Stream.concat(
              choice.cases().stream().flatMap(arm -> arm.body().stream()),
              choice.otherwise().stream())
          .toList();
    }
    return List.of();
  }

  /** The clause's own terms, without those of the clauses inside it. */
  static Stream<Term> terms(Clause clause) {
    if (clause instanceof Clause.GateCall call) {
      return Stream.of(
              call.angles().stream(),
              call.operands().stream(),
              call.modifiers().stream().flatMap(own -> Stream.ofNullable(own.argument())))
          .flatMap(own -> own);
    } else if (clause instanceof Clause.Declare declare) {
      return Stream.concat(sizes(declare.type()), Stream.ofNullable(declare.value()));
    } else if (clause instanceof Clause.Alias alias) {
      return Stream.of(alias.value());
    } else if (clause instanceof Clause.Assign assign) {
      return Stream.of(assign.target(), assign.value());
    } else if (clause instanceof Clause.Evaluate evaluate) {
      return Stream.of(evaluate.value());
    } else if (clause instanceof Clause.Reset reset) {
      return Stream.of(reset.qubits());
    } else if (clause instanceof Clause.Ignored ignored) {
      return ignored.operands().stream();
    } else if (clause instanceof Clause.If branch) {
      return Stream.of(branch.condition());
    } else if (clause instanceof Clause.For loop) {
      return Stream.concat(
          Stream.ofNullable(loop.type()).flatMap(Syntax::sizes), Stream.of(loop.values()));
    } else if (clause instanceof Clause.While loop) {
      return Stream.of(loop.condition());
    } else if (clause instanceof Clause.Switch choice) {
      return Stream.concat(
          Stream.of(choice.value()), choice.cases().stream().flatMap(arm -> arm.labels().stream()));
    }
    return clause instanceof Clause.Jump jump ? Stream.ofNullable(jump.value()) : Stream.empty();
  }

  /** The terms that give a type's width and dimensions. */
  static Stream<Term> sizes(Term.TypeName type) {
    return Stream.concat(Stream.ofNullable(type.width()), type.dimensions().stream());
  }

  /** The term, with all those inside it. */
  static Stream<Term> nested(Term term) {
    return Stream.concat(Stream.of(term), parts(term).flatMap(Syntax::nested));
  }

  static Stream<Term> parts(Term term) {
    if (term instanceof Term.Unary unary) {
      return Stream.of(unary.operand());
    } else if (term instanceof Term.Binary binary) {
      return Stream.of(binary.left(), binary.right());
    } else if (term instanceof Term.Call call) {
      return call.arguments().stream();
    } else if (term instanceof Term.Cast cast) {
      return Stream.concat(sizes(cast.type()), Stream.of(cast.operand()));
    } else if (term instanceof Term.Index index) {
      return Stream.concat(Stream.of(index.base()), index.indices().stream());
    } else if (term instanceof Term.Range range) {
      return Stream.of(range.first(), range.step(), range.last()).filter(Objects::nonNull);
    } else if (term instanceof Term.Braces braces) {
      return braces.items().stream();
    }
    return term instanceof Term.Measure measure ? Stream.of(measure.qubits()) : Stream.empty();
  }
}
