//! The public request: its setters, and the errors for bad arguments.

use std::time::Duration;

use super::fixtures::PICNIC;
use crate::anytime::{Budget, Run};
use crate::story::error::Error;
use crate::story::model::domain::Domain;
use crate::story::request::Request;
use crate::story::settings::Method;

fn picnic() -> Request {
    Request::new(Domain::parse(PICNIC).unwrap()).seed(1).budget(Budget::Iterations(24))
}

#[test]
fn a_later_setting_replaces_an_earlier_one_in_any_letter_case() {
    let request = picnic().goal("fed", 3).goal("FED", 1).believability("nap", 1.0).believability("NAP", 0.0);
    let told = request.run().unwrap();
    assert_eq!((told.goals.len(), told.goals[0].wanted), (1, 1));
    assert!(told.unmet_goals().is_empty() && told.events().iter().all(|event| event.action() != "nap"));
}

#[test]
fn bad_arguments_are_errors() {
    for request in [picnic().goal("fedd", 1), picnic().believability("sleep", 0.5)] {
        assert!(matches!(request.run(), Err(Error::UnknownName(_))));
    }
    for count in [0, 100] {
        assert!(matches!(picnic().goal("fed", count).run(), Err(Error::GoalCountOutOfRange { .. })));
    }
    for value in [-0.1, 1.1, f64::NAN] {
        assert!(matches!(
            picnic().believability("nap", value).run(),
            Err(Error::BelievabilityOutOfRange { .. })
        ));
    }
}

#[test]
fn an_empty_budget_gives_a_story_with_every_method() {
    for &method in Method::ALL {
        for budget in [Budget::Iterations(0), Budget::Time(Duration::ZERO)] {
            assert!(!picnic().method(method).budget(budget).run().unwrap().text().is_empty(), "{method}");
        }
    }
}
