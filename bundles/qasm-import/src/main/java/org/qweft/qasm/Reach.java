package org.qweft.qasm;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a def can touch beside its arguments, through the defs that it calls too. A local variable
 * counts as the global one of its name, which errs on the safe side.
 *
 * @param names all that it mentions, but for its parameters
 * @param isOpen whether it can end the program, or act on qubits that it does not name
 */
record Reach(Set<String> names, boolean isOpen) {
  static Reach of(Clause.DefineFunction function, Map<String, Clause.DefineFunction> defined) {
    Set<String> names = new TreeSet<>();
    boolean isOpen = false;
    Set<String> seen = new HashSet<>(Set.of(function.at().text()));
    for (Deque<Clause.DefineFunction> left = new ArrayDeque<>(List.of(function));
        !left.isEmpty(); ) {
      Clause.DefineFunction next = left.remove();
      Set<String> parameters =
          next.parameters().stream().map(own -> own.at().text()).collect(Collectors.toSet());
      for (Clause clause :
          Syntax.nested(Objects.requireNonNullElse(next.body(), List.of())).toList()) {
        isOpen |=
            (clause instanceof Clause.Jump && clause.at().is("end"))
                || (clause instanceof Clause.Ignored own
                    && clause.at().is("barrier")
                    && own.operands().isEmpty());
        List<Term> terms = Syntax.terms(clause).flatMap(Syntax::nested).toList();
        terms.stream()
            .filter(Term.Name.class::isInstance)
            .map(term -> term.at().text())
            .filter(name -> !parameters.contains(name))
            .forEach(names::add);
        Stream.concat(Stream.of(clause.at()), terms.stream().map(Term::at))
            .map(Token::text)
            .filter(name -> defined.containsKey(name) && seen.add(name))
            .map(defined::get)
            .forEach(left::add);
      }
    }
    return new Reach(names, isOpen);
  }
}
