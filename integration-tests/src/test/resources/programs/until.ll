; Tosses two coins until their AND is 1, so both then read 1.
@coins = internal constant [2 x ptr] [ptr null, ptr inttoptr (i64 1 to ptr)]

define i64 @run() #0 {
entry:
  %failed = alloca i1
  store i1 true, ptr %failed
  br label %test
test:
  %again = load i1, ptr %failed
  br i1 %again, label %toss, label %done
toss:
  %i = phi i64 [ 0, %test ], [ %next, %toss ]
  %place = getelementptr [2 x ptr], ptr @coins, i64 0, i64 %i
  %coin = load ptr, ptr %place
  call void @__quantum__qis__reset__body(ptr %coin)
  call void @__quantum__qis__h__body(ptr %coin)
  %next = add nsw i64 %i, 1
  %more = icmp slt i64 %next, 2
  br i1 %more, label %toss, label %check
check:
  call void @__quantum__qis__ccx__body(ptr null, ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 2 to ptr))
  call void @__quantum__qis__mresetz__body(ptr inttoptr (i64 2 to ptr), ptr inttoptr (i64 2 to ptr))
  %both = call i1 @__quantum__rt__read_result(ptr inttoptr (i64 2 to ptr))
  %not = xor i1 %both, true
  store i1 %not, ptr %failed
  br label %test
done:
  call void @__quantum__qis__mresetz__body(ptr null, ptr null)
  call void @__quantum__qis__mresetz__body(ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 1 to ptr))
  call void @__quantum__rt__result_record_output(ptr null, ptr null)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 1 to ptr), ptr null)
  ret i64 0
}

declare void @__quantum__qis__reset__body(ptr)
declare void @__quantum__qis__h__body(ptr)
declare void @__quantum__qis__ccx__body(ptr, ptr, ptr)
declare void @__quantum__qis__mresetz__body(ptr, ptr)
declare i1 @__quantum__rt__read_result(ptr)
declare void @__quantum__rt__result_record_output(ptr, ptr)

attributes #0 = { "entry_point" "required_num_qubits"="3" "required_num_results"="3" }
