//! Routes robots: first for three tasks of this program's own, then for a built-in set of deliveries.
//!
//! Run it with `cargo run --release --example allocate_tasks`.

use treewright::allocation::{Instance, Objective, Request, Task};
use treewright::{Budget, Run};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instance = Instance::builder([0.0, 0.0])
        .capacity(10.0)
        .task(Task::at([3.0, 0.0]).demand(4.0).window(0.0, 3.0))
        .task(Task::at([3.0, 4.0]).demand(5.0).service_time(2.0))
        .task(Task::at([9.0, 9.0]).demand(25.0))
        .build()?;
    let plan = Request::new(instance).robots(2).seed(7).budget(Budget::Iterations(500)).run()?;
    assert_eq!(plan.routes(), [[1, 2]]);
    assert_eq!((plan.distance(), plan.makespan()), (12.0, 14.0));
    assert_eq!(plan.unassigned()[0].task(), 3);
    println!("Task 3 is left out; {}.", plan.unassigned()[0].explanation());

    let deliveries = Instance::built_in("deliveries")?;
    let plan = Request::new(deliveries).objective(Objective::Makespan).seed(1).run()?;
    for (route, robot) in plan.routes().iter().zip(1..) {
        let names: Vec<&str> = route.iter().filter_map(|&task| plan.instance().name(task)).collect();
        println!("Robot {robot}: {}", names.join(" > "));
    }
    println!("{:.1} km in all; the last robot is back at minute {:.0}.", plan.distance(), plan.makespan());
    Ok(())
}
