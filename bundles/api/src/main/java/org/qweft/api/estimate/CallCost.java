package org.qweft.api.estimate;

import java.math.BigInteger;
import java.util.List;

/**
 * What a subroutine costs where one chain of callers calls it, with all that it calls in turn.
 *
 * @param subroutine its name, which is empty for the whole program
 * @param magicStates one for each T gate and Toffoli as written, and a rotation's T count for each
 * @param nanos a subroutine's own time is shared among its callers by the gates that it runs for
 *     them
 * @param callees the costliest first; empty too where the subroutine takes very little of the time
 * @param writtenIn the names that its own statements' sites have. A lookup under a name of its own
 *     has that of the built-in routine.
 */
public record CallCost(
    String subroutine,
    BigInteger calls,
    BigInteger magicStates,
    double nanos,
    List<CallCost> callees,
    List<String> writtenIn) {
  public CallCost {
    callees = List.copyOf(callees);
    writtenIn = List.copyOf(writtenIn);
  }
}
