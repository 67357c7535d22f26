//! Wordings as a player is told them.

use super::fixtures::read;
use crate::story::model::world::World;
use crate::story::narrator::aside;

const PEOPLE: &str = r#"
[details]
trade = { of = "actor", default = "baker" }
[places]
home = { name = "Ann's house" }
lane = { name = "Ann Street" }
[actors]
Ann = { name = "Ann Pike", short = "Ann", pronouns = "she", at = "home", intro = "was proud of her bees" }
Bo = { pronouns = "he", at = "home", intro = "was Ann's brother" }
Cy = { pronouns = "she", at = "home" }
[actions.go]
params = ["who: actor", "to: place"]
effects = "at(who, to)"
believability = 1
say = "{who} went to {to}."
[goals]
out = { for = "who: actor", when = "at(who, lane)" }
"#;

/// Each line is a wording, and after `=>` its words for Ann.
fn assert_told(lines: &str) {
    for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (wording, expected) = line.split_once(" => ").unwrap();
        let domain = read(&format!("version = 2\nclosings = '''{wording} '''\n{PEOPLE}")).unwrap().lifted;
        let ann = domain.find("Ann", None).ok();
        assert_eq!(aside::words(&World::new(&domain), &domain.closings, &[], ann, 0).unwrap(), expected);
    }
}

#[test]
fn the_player_is_you_except_in_speech() {
    assert_told(
        r#"{Ann} cut {Ann.himself}, and {Bo} took {Ann.his} hand. => You cut yourself, and Bo took your hand.
        {Bo} saw {Ann.name} in {Ann's} hat. => Bo saw you in your hat.
        "{Ann.name} is at {home}," said {Bo}. => "Ann is at Ann's house," said Bo.
        {home.in}, {Bo} thought of {lane} and of {home}. => At your house, Bo thought of Ann Street and of your house.
        {Bo} {Bo.intro}. => Bo was your brother.
        {Ann} {Ann.intro}. => You were proud of your bees.
        Kill {Bo} with {Ann.his} bare hands => Kill Bo with your bare hands"#,
    );
}

#[test]
fn the_players_verbs_agree_and_no_others_change() {
    assert_told(
        r#"{Ann} {Ann.was} late, and {Ann.he} wasn't sorry. => You were late, and you weren't sorry.
        {Ann} is serving life, and works in the library. => You are serving life, and work in the library.
        {Ann} still keeps bees, has a cat and does well. => You still keep bees, have a cat and do well.
        {Ann} tries, and watches, and lies. => You try, and watch, and lie.
        {Ann} got life, and still owes the money. => You got life, and still owe the money.
        {Ann} fell, and by noon was asleep. => You fell, and by noon were asleep.
        {Ann} fell, and by noon the snow was deep. => You fell, and by noon the snow was deep.
        {Ann} ate, and on the ninth day was fat. => You ate, and on the ninth day were fat.
        {Ann} knocked, and by the door was a cat. => You knocked, and by the door was a cat.
        One night {Ann} lay down, and was woken. => One night you lay down, and were woken.
        The bottle that held {Ann} was lost. => The bottle that held you was lost.
        {Ann}, who was tired, was first. => You, who were tired, were first.
        {Ann} knew that this, too, was wrong. => You knew that this, too, was wrong.
        {Ann} saw that {Bo} had come and was wet. => You saw that Bo had come and was wet.
        {Ann} bought cheese and biscuits. => You bought cheese and biscuits.
        {Bo} made {Ann} sandwiches. => Bo made you sandwiches.
        {Bo} bit {Ann} and was sorry. => Bo bit you and was sorry.
        The door behind {Ann} was shut. => The door behind you was shut.
        {Bo} thought {Ann} was out. => Bo thought you were out."#,
    );
}

#[test]
fn turns_of_phrase_that_need_a_name_are_mended() {
    assert_told(
        r#""No," said {Ann}. => "No," you said.
        "No," said {Ann}, who was cross. => "No," you said, and you were cross.
        Then up rose {Ann}. => Then up you rose.
        When the news came {Ann.he} left. => When the news came you left.
        And there was {Ann}, on all fours. => And there you were, on all fours.
        They sent for {Ann}, who was asleep. => They sent for you, and you were asleep.
        {Ann}, the {Ann.trade}, went out. => You went out.
        {Ann}, who {Ann.intro}, went out. => You went out.
        {Bo} and {Ann} were friends. => You and Bo were friends.
        Wasn't {Ann} tired? => Weren't you tired?
        It was {Ann's}. => It was yours.
        {Bo} has not, and neither has {Ann}. => Bo has not, and neither have you.
        It bore the name of {Ann}. => It bore your name."#,
    );
}

#[test]
fn a_written_out_pronoun_changes_only_if_it_must_mean_the_player() {
    assert_told(
        r#"{Ann} lost her hat. She was cross, and {Bo} told her so. => You lost your hat. You were cross, and Bo told you so.
        {Cy} said that {Ann} {Ann.intro}. => Cy said that you were proud of your bees.
        {Cy} hit {Ann} with her stick. => Cy hit you with her stick.
        {Ann} rang for the nurse, and she came. => You rang for the nurse, and she came.
        {Ann} said, "She is out." => You said, "She is out."
        {Ann} met {Bo}, and the two of them sat down. => You met Bo, and the two of you sat down."#,
    );
}
