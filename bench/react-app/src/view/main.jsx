import { Electroview } from "electrobun/view";
import React from "react";
import { createRoot } from "react-dom/client";

const requests =
  window.stubbedRequests ?? new Electroview({ rpc: Electroview.defineRPC({ handlers: {} }) }).rpc.request;

function Todos() {
  const [todos, setTodos] = React.useState([]);
  const input = React.useRef();
  return (
    <>
      <input aria-label="Todo" ref={input} />
      <button type="button" onClick={() => requests.add(input.current.value).then(setTodos)}>
        Add
      </button>
      <ul>
        {todos.map((text) => (
          <li key={text}>{text}</li>
        ))}
      </ul>
    </>
  );
}

createRoot(document.querySelector("main")).render(<Todos />);
