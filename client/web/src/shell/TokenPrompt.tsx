import { useEffect, useRef, useState } from "preact/hooks";
import { token, tokenWanted } from "../api/http";
import { askAgain } from "../api/useAnswer";
import { Field } from "../parts/fields";
import { Commands } from "../parts/Outcome";
import { useStore } from "../state/store";

export function TokenPrompt() {
  const dialog = useRef<HTMLDialogElement>(null);
  const [why, current] = [useStore(tokenWanted), useStore(token)];
  const [typed, setTyped] = useState("");

  useEffect(() => {
    if (why === null) dialog.current?.close();
    else if (dialog.current?.open === false) dialog.current.showModal();
  }, [why]);

  function adopt(secret: string) {
    tokenWanted.set(null);
    token.set(secret);
    setTyped("");
    askAgain();
  }

  return (
    <dialog ref={dialog} aria-labelledby="token-title" onCancel={() => tokenWanted.set(null)}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          adopt(typed.trim());
        }}
      >
        <h2 id="token-title">Token</h2>
        <p>{why} An operator makes one with:</p>
        <Commands commands={["token create --role read"]} />
        <Field label="Your token">
          <input
            type="password"
            required
            pattern="\s*[!-~]+\s*"
            autoComplete="off"
            value={typed}
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
        </Field>
        <div class="row">
          <button class="primary">Use it</button>
          {current && (
            <button type="button" onClick={() => adopt("")}>
              Forget mine
            </button>
          )}
          <button type="button" onClick={() => tokenWanted.set(null)}>
            Cancel
          </button>
        </div>
      </form>
    </dialog>
  );
}
