; Flips a qubit 1001 times and computes with its bit: (1 + 6) * -3 = -21, whose low byte is 235.
; The switch then picks a half turn, so result 1 is 1 too.
%Pair = type { i8, double }
@turns = internal constant [2 x double] [double 0.0, double 0x400921FB54442D18]

define i64 @run() #0 {
entry:
  br label %flip
flip:
  %i = phi i32 [ 0, %entry ], [ %next, %flip ]
  call void @__quantum__qis__x__body(ptr null)
  %next = add i32 %i, 2
  %stop = icmp eq i32 %next, 2002
  br i1 %stop, label %read, label %flip
read:
  call void @__quantum__qis__mz__body(ptr null, ptr null)
  %bit = call i1 @__quantum__rt__read_result(ptr null)
  %wide = zext i1 %bit to i64
  %sum = add i64 %wide, 6
  %product = mul i64 %sum, -3
  %byte = trunc i64 %product to i8
  %low = zext i8 %byte to i32
  %half = load double, ptr getelementptr inbounds ([2 x double], ptr @turns, i64 0, i64 1)
  %pair = insertvalue %Pair zeroinitializer, double %half, 1
  switch i32 %low, label %other [ i32 21, label %other
                                  i32 235, label %found ]
found:
  %angle = extractvalue %Pair %pair, 1
  br label %turn
other:
  br label %turn
turn:
  %chosen = phi double [ %angle, %found ], [ 0.0, %other ]
  %negative = icmp slt i8 %byte, 0
  %used = select i1 %negative, double %chosen, double 0.0
  call void @__quantum__qis__rx__body(double %used, ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 1 to ptr))
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 1 to ptr), ptr null)
  call void @__quantum__rt__result_record_output(ptr null, ptr null)
  %counted = icmp eq i32 %next, 2002
  call void @__quantum__rt__bool_record_output(i1 %counted, ptr null)
  ret i64 0
}

declare void @__quantum__qis__x__body(ptr)
declare void @__quantum__qis__rx__body(double, ptr)
declare void @__quantum__qis__mz__body(ptr, ptr)
declare i1 @__quantum__rt__read_result(ptr)
declare void @__quantum__rt__result_record_output(ptr, ptr)
declare void @__quantum__rt__bool_record_output(i1, ptr)

attributes #0 = { "entry_point" "required_num_qubits"="2" "required_num_results"="2" }
