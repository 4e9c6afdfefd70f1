define void @main() #0 {
  call void @__quantum__qis__x__body(ptr null)
  call void @__quantum__qis__mz__body(ptr null, ptr null)
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 1 to ptr), ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__tuple_record_output__body(i64 2, ptr null)
  call void @__quantum__qis__result_record_output__body(ptr null, ptr null)
  call void @__quantum__qis__bool_record_output__body(i1 false, ptr null)
  ret void
}
declare void @__quantum__qis__x__body(ptr)
declare void @__quantum__qis__mz__body(ptr, ptr)
declare void @__quantum__qis__tuple_record_output__body(i64, ptr)
declare void @__quantum__qis__result_record_output__body(ptr, ptr)
declare void @__quantum__qis__bool_record_output__body(i1, ptr)
attributes #0 = { "entry_point" }
