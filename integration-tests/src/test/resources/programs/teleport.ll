; Teleports T|+>, and undoes it on the far side: the result is always 0. Typed pointers, dynamic qubits.
%Qubit = type opaque
%Result = type opaque

define void @correct(%Result* %r, %Qubit* %q, void (%Qubit*)* %gate) {
  %one = call %Result* @__quantum__rt__result_get_one()
  %1 = call i1 @__quantum__rt__result_equal(%Result* %r, %Result* %one)
  br i1 %1, label %yes, label %done
yes:
  call void %gate(%Qubit* %q)
  br label %done
done:
  ret void
}

define void @run() #0 {
  %a = call %Qubit* @__quantum__rt__qubit_allocate()
  %b = call %Qubit* @__quantum__rt__qubit_allocate()
  %c = call %Qubit* @__quantum__rt__qubit_allocate()
  call void @__quantum__qis__h__body(%Qubit* %a)
  call void @__quantum__qis__t__body(%Qubit* %a)
  call void @__quantum__qis__h__body(%Qubit* %b)
  call void @__quantum__qis__cnot__body(%Qubit* %b, %Qubit* %c)
  call void @__quantum__qis__cnot__body(%Qubit* %a, %Qubit* %b)
  call void @__quantum__qis__h__body(%Qubit* %a)
  %ma = call %Result* @__quantum__qis__m__body(%Qubit* %a)
  %mb = call %Result* @__quantum__qis__m__body(%Qubit* %b)
  call void @correct(%Result* %mb, %Qubit* %c, void (%Qubit*)* @__quantum__qis__x__body)
  call void @correct(%Result* %ma, %Qubit* %c, void (%Qubit*)* @__quantum__qis__z__body)
  call void @__quantum__qis__t__adj(%Qubit* %c)
  call void @__quantum__qis__h__body(%Qubit* %c)
  %mc = call %Result* @__quantum__qis__m__body(%Qubit* %c)
  call void @__quantum__rt__result_record_output(%Result* %mc, i8* null)
  ret void
}

declare %Qubit* @__quantum__rt__qubit_allocate()
declare %Result* @__quantum__rt__result_get_one()
declare i1 @__quantum__rt__result_equal(%Result*, %Result*)
declare void @__quantum__rt__result_record_output(%Result*, i8*)
declare %Result* @__quantum__qis__m__body(%Qubit*)
declare void @__quantum__qis__cnot__body(%Qubit*, %Qubit*)
declare void @__quantum__qis__h__body(%Qubit*)
declare void @__quantum__qis__t__body(%Qubit*)
declare void @__quantum__qis__t__adj(%Qubit*)
declare void @__quantum__qis__x__body(%Qubit*)
declare void @__quantum__qis__z__body(%Qubit*)

attributes #0 = { "EntryPoint" }
