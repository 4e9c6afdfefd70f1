define void @main() #0 {
  call void @___random_seed(i64 7)
  %shot = call i64 @___get_current_shot()
  %roll = call i32 @___random_int_bounded(i32 4)
  %hit = icmp eq i32 %roll, 1
  br i1 %hit, label %turn, label %done
turn:
  call void @__quantum__qis__t__body(ptr null)
  br label %done
done:
  call void @__quantum__qis__int_record_output__body(i64 %shot, ptr null)
  ret void
}
declare void @___random_seed(i64)
declare i64 @___get_current_shot()
declare i32 @___random_int_bounded(i32)
declare void @__quantum__qis__t__body(ptr)
declare void @__quantum__qis__int_record_output__body(i64, ptr)
attributes #0 = { "entry_point" }
